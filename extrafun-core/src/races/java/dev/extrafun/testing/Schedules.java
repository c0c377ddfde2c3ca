package dev.extrafun.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Callable;
import org.jetbrains.lincheck.Lincheck;

/** Runs a scenario under Lincheck's model checker, which picks the points where its threads take turns. */
public final class Schedules {

    /** How many schedules each scenario gets at most. */
    public static final int COUNT = Integer.getInteger("races.schedules", 200);

    private Schedules() {}

    /**
     * Fails if a schedule hangs, throws, or gives an outcome that is not listed. It also fails if a listed outcome never
     * occurs, since the threads have then not raced.
     */
    public static void explore(List<String> outcomes, Callable<String> scenario) {
        // Off the heap, which Lincheck rolls back after each schedule.
        ByteBuffer seen = ByteBuffer.allocateDirect(outcomes.size());
        Lincheck.runConcurrentTest(COUNT, () -> {
            String outcome = call(scenario);
            int index = outcomes.indexOf(outcome);
            if (index < 0) {
                throw new AssertionError("Forbidden outcome: " + outcome);
            }
            seen.put(index, (byte) 1);
        });
        for (int i = 0; i < outcomes.size(); i++) {
            assertTrue(seen.get(i) == 1, "No schedule gave: " + outcomes.get(i));
        }
    }

    private static String call(Callable<String> scenario) {
        try {
            return scenario.call();
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }
}
