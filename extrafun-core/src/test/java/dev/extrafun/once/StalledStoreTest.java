package dev.extrafun.once;

import static dev.extrafun.once.Callers.pass;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.memory.MemoryStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A store that is up, but slow or full for some of its keys. */
class StalledStoreTest {

    private static final Duration SHORT_LEASE = Duration.ofMillis(150);
    private static final Duration LONG_LEASE = Duration.ofHours(1);

    private final FaultyStore store = new FaultyStore(new MemoryStore());
    private final CountDownLatch stall = new CountDownLatch(1);
    private final List<OnceRunner> runners = new ArrayList<>();

    @AfterEach
    void close() {
        stall.countDown();
        runners.forEach(OnceRunner::close);
    }

    @Test
    void blockedRenewalsHoldUpNoOther() {
        AtomicInteger blocked = new AtomicInteger();
        AtomicInteger healthyRenewals = new AtomicInteger();
        store.beforeCall = (call, arguments) -> {
            if (call.equals("renew") && ((Claim) arguments[0]).key().name().equals("blocked")) {
                blocked.incrementAndGet();
                pass(stall);
            } else if (call.equals("renew")) {
                healthyRenewals.incrementAndGet();
            }
        };
        OnceRunner runner = node(SHORT_LEASE);
        var unused = start(runner.operation("blocked").durable(String.class), 40, new CompletableFuture<>());
        until(() -> blocked.get() == 40);

        unused = start(runner.operation("healthy").durable(String.class), 1, new CompletableFuture<>());

        until(() -> healthyRenewals.get() >= 3);
    }

    @Test
    void thousandsOfStagesThatCompleteDuringAStallShareAFewThreads() throws Exception {
        store.beforeCall = (call, arguments) -> {
            if (call.equals("complete")) {
                pass(stall);
            }
        };
        CompletableFuture<String> work = new CompletableFuture<>();
        List<CompletableFuture<String>> calls = start(text(node(LONG_LEASE)), 3_000, work);

        work.complete("done");

        assertThat(Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> thread.getName().startsWith("extrafun-once"))
                        .count())
                .isLessThan(100);
        stall.countDown();
        for (CompletableFuture<String> call : calls) {
            assertThat(resultOf(call)).isEqualTo("done");
        }
    }

    @Test
    void callbacksThatWaitForEachOtherAllRun() throws Exception {
        CountDownLatch together = new CountDownLatch(11);
        CompletableFuture<String> work = new CompletableFuture<>();
        CompletableFuture<?>[] callbacks = start(text(node(LONG_LEASE)), 11, work).stream()
                .map(call -> call.thenRun(() -> {
                    together.countDown();
                    pass(together);
                }))
                .toArray(CompletableFuture<?>[]::new);

        work.complete("done");

        until(() -> together.getCount() == 0);
        resultOf(CompletableFuture.allOf(callbacks));
    }

    @Test
    void aResultWaitsForRoomOnAFullDisk() {
        String large = "x".repeat(70_000);
        store.beforeCall = (call, arguments) -> {
            if (call.equals("complete") && ((byte[]) arguments[1]).length > 4096 && stall.getCount() > 0) {
                throw new StoreException("No space left on device.", "Make room.", null);
            }
        };
        assertThatThrownBy(() -> text(node(SHORT_LEASE)).call(() -> large)).hasMessageContaining("not recorded yet");
        until(() -> store.count("complete") >= 6);

        stall.countDown();

        until(() -> store.calls.contains("completed"));
        assertThat(text(node(LONG_LEASE)).call(() -> "again")).isEqualTo(large);
    }

    @Test
    void aResultKeepsItsLeaseWhileItsRecordIsRetried() {
        store.failing.add("complete");
        assertThatThrownBy(() -> text(node(SHORT_LEASE)).call(() -> "done")).hasMessageContaining("not recorded yet");
        CountDownLatch retryBlocked = new CountDownLatch(1);
        store.beforeCall = (call, arguments) -> {
            if (call.equals("complete")) {
                retryBlocked.countDown();
                pass(stall);
            }
        };
        pass(retryBlocked);

        long renewals = store.count("renew");

        until(() -> store.count("renew") >= renewals + 2);
    }

    private static List<CompletableFuture<String>> start(
            OnceOperation<String> once, int keys, CompletableFuture<String> work) {
        return IntStream.range(0, keys)
                .mapToObj(key -> once.callAsync(key, () -> work))
                .toList();
    }

    private static OnceOperation<String> text(OnceRunner runner) {
        return runner.operation("text").durable(String.class);
    }

    private OnceRunner node(Duration lease) {
        OnceRunner runner = OnceRunner.builder().store(() -> store).lease(lease).build();
        runners.add(runner);
        return runner;
    }
}
