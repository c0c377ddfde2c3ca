package dev.extrafun.lazy;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import dev.extrafun.testing.Warnings;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each value here is set at time 0, is due for a refresh at 10, and expires at 100. */
class RefreshTest {

    @RegisterExtension
    final Warnings warnings = new Warnings(LazyOptional.class);

    /** With one worker, a reload that needed a second one would never end. */
    private final TaskRunner tasks =
            TaskRunner.builder().maxConcurrency(1).shutdownGrace(Duration.ZERO).build();

    private final AtomicLong clock = new AtomicLong();
    private final AtomicInteger attempts = new AtomicInteger();
    private final Signal reloading = new Signal();
    private final Signal release = new Signal();
    private OptionalResolver resolver;

    @AfterEach
    void close() {
        release.fire();
        tasks.close();
    }

    @Test
    void anAgedValueIsReturnedAtOnceWhileOneReloadRuns() throws Exception {
        LazyOptional<String> lazy = oldValue(Signal.PATIENCE, this::slowly);
        clock.set(9);
        assertThat(lazy.get()).isEqualTo("old");
        clock.set(10);
        assertThat(lazy.peek()).contains("old");
        awaitIdleWorker();
        assertThat(attempts).hasValue(0);

        assertThat(IntStream.range(0, 1_000).parallel().mapToObj(i -> lazy.get()))
                .containsOnly("old");
        reloading.await();
        clock.set(50);
        assertThat(lazy.get()).isEqualTo("old");
        release.fire();
        awaitCounts(1, 0);

        clock.set(59);
        assertThat(lazy.get()).isEqualTo("new");
        awaitIdleWorker();
        assertThat(attempts).hasValue(1);
    }

    @Test
    void aFailedReloadKeepsTheValueAndWaitsAWholeInterval() {
        LazyOptional<String> lazy = oldValue(null, () -> {
            throw new IOException("down");
        });
        clock.set(10);
        assertThat(lazy.get()).isEqualTo("old");
        awaitCounts(0, 1);
        assertThat(warnings.messages).singleElement().asString().contains("Could not refresh 'rates'");

        clock.set(19);
        assertThat(lazy.get()).isEqualTo("old");
        awaitIdleWorker();
        assertThat(attempts).hasValue(1);

        clock.set(20);
        assertThat(lazy.get()).isEqualTo("old");
        awaitCounts(0, 2);

        clock.set(100);
        assertThatThrownBy(lazy::get).isInstanceOf(LoadFailedException.class).hasRootCauseMessage("down");
    }

    @Test
    void afterTheTtlACallerWaitsForTheReloadUnderWay() throws Exception {
        LazyOptional<String> lazy = beginReload();
        clock.set(100);
        CompletableFuture<String> answer = new CompletableFuture<>();
        Thread caller = new Thread(() -> answer.complete(lazy.get()));
        caller.start();
        Signal.spinUntil(() -> caller.getState() == Thread.State.WAITING);

        release.fire();

        assertThat(answer.get(30, TimeUnit.SECONDS)).isEqualTo("new");
        assertThat(attempts).hasValue(1);
    }

    @Test
    void afterTheTtlNoCallerWaitsForAReloadThatIsStillQueued() throws Exception {
        LazyOptional<String> lazy = oldValue(null, () -> "new");
        var unused = tasks.runWithCancel(release::await);
        clock.set(10);
        assertThat(lazy.get()).isEqualTo("old");

        clock.set(100);
        assertThat(lazy.get()).isEqualTo("new");

        release.fire();
        awaitIdleWorker();
        assertThat(attempts).hasValue(1);
    }

    @Test
    void setWinsOverAReload() throws Exception {
        LazyOptional<String> lazy = beginReload();

        lazy.set("set");
        release.fire();
        awaitIdleWorker();

        assertThat(lazy.get()).isEqualTo("set");
    }

    @Test
    void aReloadThatBeganBeforeClearIsNotKept() throws Exception {
        LazyOptional<String> lazy = beginReload();

        lazy.clear();
        release.fire();
        awaitIdleWorker();

        assertThat(lazy.isUnknown()).isTrue();
    }

    @Test
    void aReloadOutlivesTheLimitOfTheCallerThatStartedIt() throws Exception {
        LazyOptional<String> lazy = oldValue(null, this::slowly);
        clock.set(10);
        try (TaskRunner callers = TaskRunner.builder().build()) {
            var caller = callers.withCancel(() -> lazy.get() + Signal.hang());
            reloading.await();
            caller.cancel();
            assertThat(caller.awaitStopped(Signal.PATIENCE)).isTrue();
        }

        release.fire();

        awaitCounts(1, 0);
        assertThat(lazy.get()).isEqualTo("new");
    }

    @Test
    void aReloadThatRunsOutOfTimeIsAFailure() {
        LazyOptional<String> lazy = oldValue(ofMillis(20), Signal::hang);
        clock.set(10);
        assertThat(lazy.get()).isEqualTo("old");

        awaitCounts(0, 1);
        assertThat(lazy.get()).isEqualTo("old");
    }

    @Test
    void aReloadThatFindsNoWorkerDoesNotFailTheCaller() {
        LazyOptional<String> lazy = oldValue(null, () -> "new");
        tasks.close();
        clock.set(10);

        assertThat(lazy.get() + lazy.get()).isEqualTo("oldold");
        awaitCounts(0, 1);
        assertThat(warnings.messages).hasSize(1);
    }

    @Test
    void eachKeyedValueRefreshesItself() {
        resolver = OptionalResolver.builder()
                .workers(tasks)
                .nanoClock(clock::get)
                .keyedLoader(
                        "customer",
                        Long.class,
                        String.class,
                        LoaderSettings.DEFAULTS,
                        ofNanos(10),
                        id -> id + " at " + clock)
                .build();
        LazyOptional<String> used = resolver.lazy("customer", 1L, String.class);
        LazyOptional<String> idle = resolver.lazy("customer", 2L, String.class);
        assertThat(used.get() + ", " + idle.get()).isEqualTo("1 at 0, 2 at 0");

        clock.set(10);
        assertThat(used.get()).isEqualTo("1 at 0");
        awaitCounts(3, 0);

        assertThat(used.peek()).contains("1 at 10");
        assertThat(idle.peek()).contains("2 at 0");
    }

    @Test
    void aRefreshThatCannotWorkIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OptionalResolver.builder()
                        .workers(tasks)
                        .loader("rates", String.class, new LoaderSettings(null, ofNanos(10)), ofNanos(10), () -> ""))
                .withMessageContaining("shorter than the ttl");
        assertThatIllegalStateException()
                .isThrownBy(() -> OptionalResolver.builder()
                        .loader("rates", String.class, LoaderSettings.DEFAULTS, ofNanos(10), () -> ""))
                .withMessageContaining("workers(runner)");
    }

    private LazyOptional<String> oldValue(Duration timeout, Callable<String> loader) {
        resolver = OptionalResolver.builder()
                .workers(tasks)
                .nanoClock(clock::get)
                .loader("rates", String.class, new LoaderSettings(timeout, ofNanos(100)), ofNanos(10), () -> {
                    attempts.incrementAndGet();
                    return loader.call();
                })
                .build();
        LazyOptional<String> lazy = resolver.lazy("rates", String.class);
        lazy.set("old");
        return lazy;
    }

    private LazyOptional<String> beginReload() throws InterruptedException {
        LazyOptional<String> lazy = oldValue(null, this::slowly);
        clock.set(10);
        assertThat(lazy.get()).isEqualTo("old");
        reloading.await();
        return lazy;
    }

    private String slowly() throws InterruptedException {
        reloading.fire();
        release.await();
        return "new";
    }

    private void awaitCounts(long loads, long failures) {
        Signal.spinUntil(() -> resolver.stats().get(0).loads() == loads
                && resolver.stats().get(0).failures() == failures);
    }

    /** The only worker takes its tasks in order, so every earlier one has ended when this returns. */
    private void awaitIdleWorker() {
        tasks.runWithTimeout(() -> {}).await();
    }
}
