package dev.extrafun.spring.task;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.task.Registration;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.Tasks;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One execution of a statement. It does not end while a cancel is on its way, so a cancel cannot hit a later one. */
final class RunningStatement {

    private static final long RETRY_MILLIS = 100;

    private final Statement statement;
    private final ReentrantLock cancelling = new ReentrantLock();
    private final CountDownLatch ended = new CountDownLatch(1);

    private RunningStatement(Statement statement) {
        this.statement = statement;
    }

    static @Nullable Object execute(Statement statement, ThrowingSupplier<@Nullable Object, Exception> execution)
            throws Exception {
        TaskContext context = TaskContext.current();
        context.checkpoint();
        RunningStatement running = new RunningStatement(statement);
        Thread owner = Thread.currentThread();
        try (Registration hook = context.onCancel(() -> running.cancelUntilEnded(owner))) {
            context.checkpoint();
            // On a virtual thread an interrupt would close the socket: the connection lost, the statement running on.
            return Tasks.shielded(execution);
        } finally {
            running.end();
        }
    }

    /** A driver ignores a cancel that comes before the statement was sent, hence the repeats. */
    private void cancelUntilEnded(Thread owner) throws SQLException, InterruptedException {
        // On the owner's thread the work was stopped already, and the statement will not be sent.
        while (Thread.currentThread() != owner && cancelOnce()) {
            if (ended.await(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
                return;
            }
        }
    }

    private boolean cancelOnce() throws SQLException {
        cancelling.lock();
        try {
            boolean running = ended.getCount() > 0;
            if (running) {
                statement.cancel();
            }
            return running;
        } finally {
            cancelling.unlock();
        }
    }

    private void end() {
        cancelling.lock();
        try {
            ended.countDown();
        } finally {
            cancelling.unlock();
        }
    }
}
