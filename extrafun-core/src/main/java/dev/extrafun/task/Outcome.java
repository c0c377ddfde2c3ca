package dev.extrafun.task;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** How a scope ended. */
sealed interface Outcome {

    record Success(@Nullable Object value) implements Outcome {}

    record Failure(Throwable cause) implements Outcome {}

    /** The value or exception went straight to the caller. */
    enum PassedToCaller implements Outcome {
        RETURNED,
        THREW
    }

    /** An ending imposed from outside. One instance passes to everything nested in the scope or started by it. */
    sealed interface Stop extends Outcome {

        boolean mayInterrupt();

        /** A fresh exception with {@code thrown} as its cause, unless {@code thrown} already reports this stop. */
        RuntimeException toException(@Nullable Throwable thrown);

        /** A fresh exception whose message ends with the sentences in {@code advice}. */
        RuntimeException toExceptionWithAdvice(String advice);
    }

    record Cancelled(String message, boolean mayInterrupt, boolean rejection) implements Stop {

        @Override
        public RuntimeException toException(@Nullable Throwable thrown) {
            if (thrown instanceof CancellationException same && message.equals(same.getMessage())) {
                return same;
            }
            CancellationException exception = new CancellationException(message);
            exception.initCause(thrown);
            return exception;
        }

        @Override
        public RuntimeException toExceptionWithAdvice(String advice) {
            return new CancellationException(message + ". " + advice);
        }
    }

    record Expired(String name, Duration limit) implements Stop {

        @Override
        public boolean mayInterrupt() {
            return true;
        }

        @Override
        public RuntimeException toException(@Nullable Throwable thrown) {
            if (thrown instanceof DeadlineExceededException same
                    && same.name().equals(name)
                    && same.limit().equals(limit)) {
                return same;
            }
            return new DeadlineExceededException(name, limit, thrown);
        }

        @Override
        public RuntimeException toExceptionWithAdvice(String advice) {
            return new DeadlineExceededException(name, limit, ". " + advice, null);
        }
    }
}
