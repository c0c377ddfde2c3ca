package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.spring.http.Client.Caller;
import dev.extrafun.spring.http.Stall.Phase;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/**
 * Prints the time from a deadline until the call has ended and its connection is closed, and expects at most 100 ms. It
 * needs an idle machine. Set the property to {@code platform} or {@code virtual}.
 */
@EnabledIfSystemProperty(named = "extrafun.test.http-latency", matches = "platform|virtual")
class StopLatencyTest {

    private static final Duration LIMIT = Duration.ofMillis(200);
    private static final List<Phase> PHASES =
            List.of(Phase.CONNECT, Phase.HANDSHAKE, Phase.UPLOAD, Phase.HEADERS, Phase.BODY, Phase.DRIP);

    @ParameterizedTest
    @EnumSource
    void aStopTakesAtMost100Milliseconds(Client client) throws Exception {
        Caller caller = client.caller();
        // Loads the classes, which on a cold JVM takes longer than the limit.
        millisToStop(caller, Phase.HANDSHAKE);
        millisToStop(caller, Phase.BODY);

        Map<String, Long> millis = new LinkedHashMap<>();
        Caller pooled = client.pooled(1);
        if (pooled != null) {
            millis.put("waiting for the pool", millisToLeavePool(pooled));
        }
        for (Phase phase : PHASES) {
            millis.put(phase.column, millisToStop(caller, phase));
        }

        System.out.println("Stop latency of " + client + " in ms: " + millis);
        if (client == Client.JDK) {
            // It releases that socket when its selector next wakes.
            assertThat(millis.remove(Phase.CONNECT.column)).isLessThanOrEqualTo(3100);
        }
        assertThat(millis.values()).allMatch(latency -> latency <= 100);
    }

    private static long millisToStop(Caller caller, Phase phase) throws Exception {
        try (Stall stall = new Stall(phase, false)) {
            return millisPastDeadline(() -> stall.call(caller), stall::isClosed);
        }
    }

    private static long millisToLeavePool(Caller caller) throws Exception {
        try (StallingServer server = new StallingServer()) {
            CancellableTask<String> holder = Tasks.withCancel(() -> caller.get(server.uri("/headers")));
            server.stalled.await();
            long millis = millisPastDeadline(() -> caller.get(server.uri("/ok")), () -> true);
            holder.cancel();
            return millis;
        }
    }

    private static long millisPastDeadline(Callable<?> call, BooleanSupplier closed) throws Exception {
        FutureTask<Long> measurement = new FutureTask<>(() -> {
            long deadline = System.nanoTime() + LIMIT.toNanos();
            assertThatThrownBy(() -> Tasks.within(LIMIT, call::call)).isInstanceOf(DeadlineExceededException.class);
            assertThat(Stall.becomesTrue(closed)).isTrue();
            return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - deadline);
        });
        SimpleAsyncTaskExecutor threads = new SimpleAsyncTaskExecutor();
        threads.setVirtualThreads(
                System.getProperty("extrafun.test.http-latency").equals("virtual"));
        threads.execute(measurement);
        return measurement.get(1, TimeUnit.MINUTES);
    }
}
