package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.spring.http.Client.Caller;
import dev.extrafun.spring.http.Stall.Phase;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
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

    @ParameterizedTest
    @EnumSource
    void aStopTakesAtMost100Milliseconds(Client client) throws Exception {
        Caller caller = client.caller();
        // Loads the classes, which on a cold JVM takes longer than the limit.
        millisPastDeadline(caller, Phase.HANDSHAKE);
        millisPastDeadline(caller, Phase.BODY);

        List<Long> millis = new ArrayList<>();
        List<Phase> phases =
                List.of(Phase.CONNECT, Phase.HANDSHAKE, Phase.UPLOAD, Phase.HEADERS, Phase.BODY, Phase.DRIP);
        for (Phase phase : phases) {
            millis.add(millisPastDeadline(caller, phase));
        }

        System.out.println("Stop latency of " + client + " in " + phases + ": " + millis + " ms");
        assertThat(millis).allMatch(latency -> latency <= 100);
    }

    private static long millisPastDeadline(Caller caller, Phase phase) throws Exception {
        try (Stall stall = new Stall(phase, false)) {
            FutureTask<Long> measurement = new FutureTask<>(() -> {
                long deadline = System.nanoTime() + LIMIT.toNanos();
                assertThatThrownBy(() -> Tasks.within(LIMIT, () -> stall.call(caller)))
                        .isInstanceOf(DeadlineExceededException.class);
                assertThat(Stall.becomesTrue(stall::isClosed)).isTrue();
                return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - deadline);
            });
            SimpleAsyncTaskExecutor threads = new SimpleAsyncTaskExecutor();
            threads.setVirtualThreads(
                    System.getProperty("extrafun.test.http-latency").equals("virtual"));
            threads.execute(measurement);
            return measurement.get(1, TimeUnit.MINUTES);
        }
    }
}
