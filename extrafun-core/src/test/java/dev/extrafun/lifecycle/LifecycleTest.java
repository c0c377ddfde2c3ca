package dev.extrafun.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LifecycleTest {

    private final List<String> calls = new ArrayList<>();

    private static void applyEveryVerb(Object target) {
        Lifecycle.cancel(target);
        Lifecycle.clear(target);
        Lifecycle.init(target);
        Lifecycle.update(target);
        Lifecycle.use(target);
    }

    @Test
    void eachVerbReachesOnlyItsOwnInterface() {
        applyEveryVerb((Cancellable) () -> calls.add("cancel"));
        applyEveryVerb((Clearable) () -> calls.add("clear"));
        applyEveryVerb((Initializable) () -> calls.add("init"));
        applyEveryVerb((Updatable) () -> calls.add("update"));
        applyEveryVerb((Usable) () -> calls.add("use"));
        applyEveryVerb((Runnable) () -> calls.add("run"));
        applyEveryVerb(null);

        assertThat(calls).containsExactly("cancel", "clear", "init", "update", "use");
    }

    @Test
    void cancelKnowsAFuture() {
        var future = new CompletableFuture<String>();
        Lifecycle.cancel(future);
        assertThat(future).isCancelled();
    }

    @Test
    void clearKnowsCollectionsAndMaps() {
        var list = new ArrayList<>(List.of(1));
        var map = new HashMap<>(Map.of(1, 2));
        Lifecycle.clear(list);
        Lifecycle.clear(map);
        assertThat(list).isEmpty();
        assertThat(map).isEmpty();
    }
}
