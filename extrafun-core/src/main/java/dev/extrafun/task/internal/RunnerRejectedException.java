package dev.extrafun.task.internal;

import java.util.concurrent.RejectedExecutionException;

/** A runner refused a task: its queue is full, it is shutting down, or it could not start a thread. */
public final class RunnerRejectedException extends RejectedExecutionException {

    private static final long serialVersionUID = 1L;

    /** The message names the runner and the reason. */
    public RunnerRejectedException(String message) {
        super(message);
    }

    /** The cause is the failure to start a thread. */
    public RunnerRejectedException(String message, Throwable cause) {
        super(message, cause);
    }
}
