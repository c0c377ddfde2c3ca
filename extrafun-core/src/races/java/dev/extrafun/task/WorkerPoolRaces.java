package dev.extrafun.task;

import static dev.extrafun.testing.Schedules.explore;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A lost task shows as a wait that cannot end. */
class WorkerPoolRaces {

    @ParameterizedTest
    @ValueSource(longs = {Workers.NO_REST, Workers.REST_RUNS_OUT, Workers.REST})
    void aTaskThatArrivesAsTheOnlyWorkerStandsDownRuns(long keepAlive) {
        explore(List.of("first, second"), () -> {
            Workers workers = new Workers(1, keepAlive);
            String outcome = workers.submit(null, () -> "first").fetch() + ", "
                    + workers.submit(null, () -> "second").fetch();
            workers.finish();
            return outcome;
        });
    }

    @Test
    void aTaskBehindABlockedOneGetsAWorkerOfItsOwn() {
        explore(List.of("released"), () -> {
            Workers workers = new Workers(2, Workers.NO_REST);
            CountDownLatch release = new CountDownLatch(1);
            WorkerTask<String> blocked = workers.submit(null, () -> {
                release.await();
                return "released";
            });
            workers.submit(null, () -> {
                        release.countDown();
                        return null;
                    })
                    .await();
            String outcome = blocked.fetch();
            workers.finish();
            return outcome;
        });
    }
}
