package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.http.Client.Caller;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import dev.extrafun.testing.Signal;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Forty callers share five connections under limits of 1 to 12 ms. The long form sets the property to 10000. */
class RandomExpiriesTest {

    private static final int EXPIRIES = Integer.getInteger("extrafun.test.http-expiries", 600);
    private static final int CALLERS = 40;
    private static final int POOL_SIZE = 5;

    @ParameterizedTest
    @EnumSource(names = {"APACHE", "APACHE_BY_HAND", "JETTY", "REACTOR"})
    void thePoolIsWholeAfterwards(Client client) throws Exception {
        Caller caller = client.pooled(POOL_SIZE);
        try (StallingServer server = new StallingServer()) {
            expireAtRandom(caller, server.uri("/slow"), CALLERS);

            List<CancellableTask<String>> holders = IntStream.range(0, POOL_SIZE)
                    .mapToObj(i -> Tasks.withCancel(() -> caller.get(server.uri("/headers"))))
                    .toList();
            Stall.becomesTrue(() -> server.stalling.get() == POOL_SIZE);
            assertThat(server.stalling)
                    .as("connections that the pool still has")
                    .hasValue(POOL_SIZE);
            holders.forEach(CancellableTask::cancel);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"APACHE", "JETTY", "REACTOR", "JDK", "URL_CONNECTION", "OK_HTTP"})
    void aCallWithoutALimitIsNeverHitByTheAbortOfAnother(Client client) throws Exception {
        Caller caller = client.caller();
        try (StallingServer server = new StallingServer()) {
            Signal over = new Signal();
            CancellableTask<?> bystander = Tasks.runWithCancel(() -> Tasks.runShielded(() -> {
                do {
                    // A POST, because clients repeat a GET in silence.
                    assertThat(caller.call(server.uri("/ok"), new byte[] {'x'}, () -> {}))
                            .isEqualTo("ok");
                } while (!over.hasFired());
            }));

            expireAtRandom(caller, server.uri("/slow"), 8);

            over.fire();
            bystander.await();
        }
    }

    /** Each call gives the whole answer, or expires. */
    private static void expireAtRandom(Caller caller, URI uri, int callers) throws Exception {
        caller.get(uri);
        AtomicInteger expiries = new AtomicInteger();
        int wanted = EXPIRIES * callers / CALLERS;
        SplittableRandom seeds = new SplittableRandom(12);
        List<Callable<Void>> loops = new ArrayList<>();
        for (int i = 0; i < callers; i++) {
            SplittableRandom random = seeds.split();
            loops.add(() -> {
                while (expiries.get() < wanted) {
                    Duration limit = Duration.ofNanos(random.nextLong(1_000_000, 12_000_000));
                    try {
                        assertThat(Tasks.within(limit, () -> caller.get(uri))).isEqualTo("ok");
                    } catch (DeadlineExceededException e) {
                        expiries.incrementAndGet();
                    }
                }
                return null;
            });
        }
        ExecutorService threads = Executors.newFixedThreadPool(callers);
        try {
            for (Future<Void> loop : threads.invokeAll(loops)) {
                loop.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
