package dev.extrafun.spring.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.extrafun.spring.ExtraFunAutoConfiguration;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.spring.task.TaskAutoConfiguration;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.Store;
import java.util.List;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

final class StateContexts {

    static final ApplicationContextRunner RUNNER = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    ExtraFunAutoConfiguration.class,
                    TaskAutoConfiguration.class,
                    StoreAutoConfiguration.class,
                    StateAutoConfiguration.class,
                    LifecycleAutoConfiguration.class));

    private StateContexts() {}

    /** Each run of the result is a restart on the same store. */
    static ApplicationContextRunner on(Store store) {
        return RUNNER.withBean(Store.class, () -> store);
    }

    /** Returns the JSON of the stored state, or null. */
    static String stored(Store store, String name) {
        return store.snapshots()
                .current(new SnapshotId("default", name))
                .map(snapshot -> new String(snapshot.content(), UTF_8).replaceAll("(?s).*\"state\":|,\"sha256\".*", ""))
                .orElse(null);
    }

    static List<String> stateThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("extrafun-state"))
                .toList();
    }
}
