package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OnceRunnerTest {

    private final OnceRunner runner = OnceRunner.builder().build();

    @AfterEach
    void close() {
        runner.close();
    }

    @Test
    void runsABodyWithoutAResultOnce() {
        AtomicInteger runs = new AtomicInteger();

        runner.run("greet", "ann", runs::incrementAndGet);
        runner.run("greet", "ann", runs::incrementAndGet);

        assertThat(runs).hasValue(1);
        assertThat(runner.operations().get(0).counts()).isEqualTo(new OnceCounts(0, 0, 0, 0));
    }

    @Test
    void aNameHasOneDefinition() {
        OnceOperation<?> first = runner.operation("a").ttl(Duration.ofHours(1)).inMemory();

        assertThat(runner.operation("a").ttl(Duration.ofMinutes(60)).inMemory()).isSameAs(first);
        assertThatIllegalStateException()
                .isThrownBy(() -> runner.call("a", 1, () -> 1))
                .withMessageContainingAll("'a' (in memory, ttl PT1H)", "(in memory, no ttl)");
    }

    @Test
    void aMaxWaitOfItsOwnIsPartOfADefinition() {
        runner.operation("a").maxWait(Duration.ofMinutes(10)).inMemory();

        assertThatIllegalStateException()
                .isThrownBy(() -> runner.call("a", 1, () -> 1))
                .withMessageContaining("(in memory, no ttl, max-wait PT10M)");
    }

    @Test
    void aListenerHearsOfReplaysOnly() {
        List<String> heard = new ArrayList<>();
        try (OnceRunner traced = OnceRunner.builder().onReplay(heard::add).build()) {
            traced.call("repeated", 1, () -> 1);
            traced.call("single", 1, () -> 1);
            traced.call("repeated", 1, () -> 2);
        }

        assertThat(heard).containsExactly("repeated");
    }

    @Test
    void aWatcherSeesEarlierAndLaterOperationsOnce() {
        List<String> seen = new ArrayList<>();
        runner.call("earlier", 1, () -> 1);

        runner.watch(operation -> seen.add(operation.name()));
        runner.call("later", 1, () -> 1);
        runner.call("later", 2, () -> 1);

        assertThat(seen).containsExactly("earlier", "later");
    }

    @Test
    void inventedNamesCannotGrowWithoutBound() {
        for (int i = 0; i < 100_000; i++) {
            runner.operation("name" + i).inMemory();
        }

        assertThatIllegalStateException()
                .isThrownBy(() -> runner.call("one more", 1, () -> 1))
                .withMessageContaining("into the key");
    }

    @Test
    void badSettingsAreNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> runner.operation(" "))
                .withMessageContaining("blank");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> runner.operation("a").ttl(Duration.ZERO))
                .withMessage("ttl must be at least 1ms, but is PT0S");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OnceRunner.builder().maxWait(Duration.ofSeconds(-1)))
                .withMessageContaining("max-wait");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OnceRunner.builder().maxKeys(0))
                .withMessageContaining("max-keys");
    }

    @Test
    void aNameCannotForgeALogLine() {
        assertThat(new OnceMismatchException("a\nERROR " + "x".repeat(10_000)).getMessage())
                .startsWith("'a?ERROR ")
                .hasSizeLessThan(500);
    }

    @Test
    void threadsAppearWithTheFirstTtlAndEndOnClose() {
        Set<Thread> before = ourThreads();
        runner.call("lasting", 1, () -> 1);
        assertThat(ourThreads()).allMatch(before::contains);

        runner.operation("brief").ttl(Duration.ofHours(1)).inMemory().call(1, () -> 1);
        Set<Thread> started = ourThreads();
        started.removeAll(before);
        runner.close();

        assertThat(started).hasSize(1).noneMatch(Thread::isAlive);
    }

    @Test
    void aPausedRunnerDoesNotPurge() throws Exception {
        AtomicLong clockReads = new AtomicLong();
        try (OnceRunner purging = OnceRunner.builder()
                .nanoTime(clockReads::incrementAndGet)
                .purgeInterval(Duration.ofMillis(1))
                .build()) {
            purging.pausePurging(true);
            purging.operation("brief").ttl(Duration.ofHours(1)).inMemory().call(1, () -> 1);
            long whilePaused = clockReads.get();
            Thread.sleep(50);
            assertThat(clockReads).hasValue(whilePaused);

            purging.pausePurging(false);
            Callers.until(() -> clockReads.get() > whilePaused);
        }
    }

    private static Set<Thread> ourThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("extrafun-once"))
                .collect(Collectors.toCollection(HashSet::new));
    }
}
