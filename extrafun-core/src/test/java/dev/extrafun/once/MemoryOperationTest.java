package dev.extrafun.once;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class MemoryOperationTest extends OnceOperationContract {

    private final AtomicLong clock = new AtomicLong(Long.MAX_VALUE - 5);

    @Override
    OnceRunner.Builder builder() {
        return OnceRunner.builder();
    }

    @Override
    OnceOperation<String> define(OnceRunner.OperationBuilder operation) {
        return operation.inMemory();
    }

    @Test
    void theTtlCountsFromTheEndOfTheBody() {
        OnceOperation<String> hourly = define(newRunner(settings -> settings.nanoTime(clock::get))
                .operation("hourly")
                .ttl(Duration.ofHours(1)));
        hourly.call(() -> {
            advance(Duration.ofHours(2));
            return work();
        });

        advance(Duration.ofHours(1).minusNanos(1));
        assertThat(hourly.call(this::work)).isEqualTo("run 1");
        advance(Duration.ofNanos(1));
        assertThat(hourly.replayOr("gone")).isEqualTo("gone");
        assertThat(hourly.call(this::work)).isEqualTo("run 2");
    }

    @Test
    void theShortcutFollowsTheKeylessResult() {
        once.call("keyed", this::work);
        assertThat(once.replayOr("none")).isEqualTo("none");

        once.call(() -> null);
        assertThat(once.replayOr("none")).isNull();

        once.forget(List.of());
        assertThat(once.replayOr("none")).isEqualTo("none");
    }

    @Test
    void pastMaxKeysANewKeyIsRefusedAndNothingIsForgotten() {
        OnceRunner small = newRunner(settings -> settings.maxKeys(2));
        small.call("a", 1, this::work);
        small.call("b", 1, this::work);

        assertThatIllegalStateException()
                .isThrownBy(() -> small.call("a", 2, this::work))
                .withMessageContainingAll("'a'", "2 keys", "ttl", "max-keys");

        assertThat(small.call("a", 1, this::work)).isEqualTo("run 1");
        assertThat(define(small.operation("keyless")).call(this::work)).isEqualTo("run 3");
        small.forget("b", 1);
        assertThat(small.call("a", 2, this::work)).isEqualTo("run 4");
    }

    @Test
    void expiredKeysOfAnyOperationMakeRoom() {
        OnceRunner small = newRunner(settings -> settings.maxKeys(1).nanoTime(clock::get));
        define(small.operation("brief").ttl(Duration.ofSeconds(1))).call(1, this::work);
        advance(Duration.ofSeconds(1));

        assertThat(small.call("other", 1, this::work)).isEqualTo("run 2");
    }

    @Test
    void aRaceForTheLastPlaceRefusesNobody() throws Exception {
        OnceRunner small = newRunner(settings -> settings.maxKeys(1));

        assertThat(race(16, i -> () -> small.call("a", 1, this::work))).containsOnly("run 1");
    }

    @Test
    void expiredResultsAreLetGoWithoutFurtherCalls() {
        OnceOperation<Object> brief = newRunner(
                        settings -> settings.nanoTime(clock::get).purgeInterval(Duration.ofMillis(5)))
                .operation("brief")
                .ttl(Duration.ofSeconds(1))
                .inMemory();
        WeakReference<Object> result = new WeakReference<>(brief.call("key", Object::new));

        advance(Duration.ofSeconds(1));

        untilCollected(result);
    }

    @Test
    void aNewKeyClearsExpiredOnesOnItsWay() {
        OnceOperation<Object> brief = withTtlOfASecond();
        WeakReference<Object> result = new WeakReference<>(brief.call("old", Object::new));
        advance(Duration.ofSeconds(1));

        brief.call("new", Object::new);

        untilCollected(result);
    }

    @Test
    void aForgottenResultIsLetGoBeforeItsTtl() {
        OnceOperation<Object> brief = withTtlOfASecond();
        WeakReference<Object> result = new WeakReference<>(brief.call("key", Object::new));

        brief.forget("key");

        untilCollected(result);
    }

    @Test
    void randomCallsAgreeWithASimpleModel() {
        int maxKeys = 20;
        OnceOperation<Long> timed = newRunner(
                        settings -> settings.maxKeys(maxKeys).nanoTime(clock::get))
                .operation("timed")
                .ttl(Duration.ofMillis(100))
                .inMemory();
        Map<Integer, Long> recordedAt = new HashMap<>();
        Random random = new Random(7);

        for (int step = 0; step < 20_000; step++) {
            long now = clock.addAndGet(random.nextInt(4) * 1_000_000L);
            recordedAt.values().removeIf(then -> now - then >= 100_000_000);
            int key = random.nextInt(60);
            if (random.nextInt(5) == 0) {
                assertThat(timed.forget(key)).isEqualTo(recordedAt.remove(key) != null);
            } else if (recordedAt.size() == maxKeys && !recordedAt.containsKey(key)) {
                assertThatThrownBy(() -> timed.call(key, () -> now)).hasMessageContaining("max-keys");
            } else {
                assertThat(timed.call(key, () -> now)).isEqualTo(recordedAt.computeIfAbsent(key, k -> now));
            }
        }
    }

    private OnceOperation<Object> withTtlOfASecond() {
        return newRunner(settings -> settings.nanoTime(clock::get).purgeInterval(Duration.ofDays(1)))
                .operation("brief")
                .ttl(Duration.ofSeconds(1))
                .inMemory();
    }

    private static void untilCollected(WeakReference<Object> result) {
        until(() -> {
            System.gc();
            return result.get() == null;
        });
    }

    private void advance(Duration time) {
        clock.addAndGet(time.toNanos());
    }
}
