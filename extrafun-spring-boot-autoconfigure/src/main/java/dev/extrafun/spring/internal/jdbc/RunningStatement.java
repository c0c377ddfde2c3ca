package dev.extrafun.spring.internal.jdbc;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Registration;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.internal.Limit;
import java.lang.reflect.Method;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * One wait for the server, inside a limit. A stop cancels it, and aborts the connection if that has no effect in time.
 *
 * <p>The wait does not end while a cancel or an abort is on its way, so neither can hit a later statement.
 */
final class RunningStatement {

    static final Duration ABORT_AFTER = Duration.ofSeconds(2);

    private static final long REPEAT_CANCEL_AFTER = TimeUnit.MILLISECONDS.toNanos(100);
    private static final @Nullable Method IS_VIRTUAL = ClassUtils.getMethodIfAvailable(Thread.class, "isVirtual");
    private static final String REFUSAL = "With extrafun.tasks.cancel-jdbc: true, no statement runs after that."
            + " Put clean-up, such as the SQL in a finally block, inside Tasks.shielded or Tasks.runShielded.";

    /** NEW leads to EXECUTING, then RETURNED, then OVER; or straight to OVER if the stop comes first. */
    private enum State {
        NEW,
        EXECUTING,
        /** The driver has returned, and the thread waits for a cancel or abort that is on its way. */
        RETURNED,
        OVER
    }

    private final Statement statement;
    private final ConnectionWrapper connection;
    private final Thread owner = Thread.currentThread();
    private final boolean ownerIsVirtual =
            IS_VIRTUAL != null && Boolean.TRUE.equals(ReflectionUtils.invokeMethod(IS_VIRTUAL, owner));

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private State state = State.NEW;
    private boolean cancelOnItsWay;
    private boolean abortBegun;
    private boolean abortDone;

    RunningStatement(Statement statement, ConnectionWrapper connection) {
        this.statement = statement;
        this.connection = connection;
    }

    @Nullable
    Object run(Limit limit, ThrowingSupplier<@Nullable Object, Exception> call) throws Exception {
        if (connection.mode == CancelMode.ALSO_LATER_STATEMENTS) {
            limit.checkpoint(REFUSAL);
            try (Registration hook = TaskContext.current().onCancel(this::stop);
                    Limit.Handle shield = limit.shield()) {
                return execute(call, () -> limit.checkpoint(REFUSAL));
            }
        }
        Limit next = limit.nextToInterrupt();
        // On a virtual thread an interrupt would close the socket: the connection is lost, and the statement runs on.
        try (Limit.Handle hook = next == null ? null : next.onInterrupt(this::stop);
                Limit.Handle shield = ownerIsVirtual ? limit.shield() : null) {
            return next == null ? call.get() : execute(call, next::throwIfInterrupted);
        }
    }

    private @Nullable Object execute(ThrowingSupplier<@Nullable Object, Exception> call, Runnable throwTheStop)
            throws Exception {
        if (!moveFromNew(State.EXECUTING)) {
            throwTheStop.run();
        }
        try {
            return call.get();
        } finally {
            end();
        }
    }

    private boolean moveFromNew(State next) {
        lock.lock();
        try {
            boolean isNew = state == State.NEW;
            if (isNew) {
                state = next;
            }
            return isNew;
        } finally {
            lock.unlock();
        }
    }

    private void end() {
        lock.lock();
        try {
            state = State.RETURNED;
            changed.signalAll();
            // Once the connection is aborted, a late cancel has nothing left to hit.
            while ((cancelOnItsWay || abortBegun) && !abortDone) {
                changed.awaitUninterruptibly();
            }
            state = State.OVER;
            if (abortBegun && ownerIsVirtual) {
                Thread.interrupted();
            }
        } finally {
            lock.unlock();
        }
    }

    /** The hook. A limit of its own times the abort, since a cancel can itself hang on a frozen network. */
    private void stop() throws InterruptedException {
        if (moveFromNew(State.OVER)) {
            return;
        }
        try {
            Tasks.runWithin(ABORT_AFTER, () -> {
                TaskContext.current().onCancel(this::abort);
                // A server ignores a cancel that overtakes its statement, hence the repeats.
                for (boolean first = true; beginCancel(); first = false) {
                    sendCancel(first);
                    awaitReturn();
                }
            });
        } catch (DeadlineExceededException abortedByItsHook) {
            // Nothing more can be done.
        }
    }

    private boolean beginCancel() {
        lock.lock();
        try {
            cancelOnItsWay = state == State.EXECUTING && !abortBegun;
            return cancelOnItsWay;
        } finally {
            lock.unlock();
        }
    }

    private void sendCancel(boolean first) {
        try {
            connection.noteCancel();
            CancelRequest.send(statement, connection.target);
        } catch (SQLException | RuntimeException e) {
            if (first) {
                LogFactory.getLog(RunningStatement.class).warn("Could not cancel a JDBC statement", e);
            }
        } finally {
            change(() -> cancelOnItsWay = false);
        }
    }

    private void awaitReturn() throws InterruptedException {
        lock.lock();
        try {
            long left = REPEAT_CANCEL_AFTER;
            while (state == State.EXECUTING && left > 0) {
                left = changed.awaitNanos(left);
            }
        } finally {
            lock.unlock();
        }
    }

    private void abort() throws SQLException {
        if (!beginAbort()) {
            return;
        }
        try {
            LogFactory.getLog(RunningStatement.class)
                    .warn("Aborting a JDBC connection, because its statement did not end within "
                            + ABORT_AFTER.toSeconds() + "s of being cancelled");
            connection.target.abort(Runnable::run);
        } finally {
            change(() -> abortDone = true);
        }
    }

    private boolean beginAbort() {
        lock.lock();
        try {
            abortBegun = state != State.OVER;
            if (abortBegun && ownerIsVirtual) {
                // The connection is lost anyway, and an embedded database may react to nothing else.
                owner.interrupt();
            }
            return abortBegun;
        } finally {
            lock.unlock();
        }
    }

    private void change(Runnable assignment) {
        lock.lock();
        try {
            assignment.run();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
