package dev.extrafun.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.lifecycle.Lifecycle;
import dev.extrafun.testing.Signal;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

/** The examples of ExtraFun.jl's with_cancel and with_timeout, with the seconds scaled down. */
class JuliaTaskExamplesTest extends RunnerTestBase {

    private static int throwFoobar() {
        throw new IllegalStateException("foobar");
    }

    @Test
    void withCancel() {
        var task1 = Tasks.runWithCancel(() -> Thread.sleep(9_999_000));
        var task2 = Tasks.withCancel(() -> 42);
        var task3 = Tasks.withCancel(JuliaTaskExamplesTest::throwFoobar);

        Lifecycle.cancel(task1);

        assertThat(failureOf(task1)).isInstanceOf(CancellationException.class);
        assertThat(task2.fetch()).isEqualTo(42);
        assertThat(failureOf(task3)).hasMessage("foobar");
    }

    @Test
    void withTimeout() {
        var task1 = Tasks.runWithTimeout(SHORT, Signal::hang);
        var task2 = Tasks.withTimeout(LONG, () -> 42);
        var task3 = Tasks.runWithTimeout(LONG, Signal::hang);
        var task4 = Tasks.withTimeout(LONG, JuliaTaskExamplesTest::throwFoobar);

        task3.cancel();

        assertThat(failureOf(task1)).isInstanceOf(DeadlineExceededException.class);
        assertThat(task2.fetch()).isEqualTo(42);
        assertThat(failureOf(task3)).isInstanceOf(CancellationException.class);
        assertThat(failureOf(task4)).hasMessage("foobar");
    }
}
