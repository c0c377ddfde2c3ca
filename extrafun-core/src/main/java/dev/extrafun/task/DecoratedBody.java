package dev.extrafun.task;

import java.lang.System.Logger.Level;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A body inside the runner's decorator, which is applied on the submitting thread and can thus capture its context. */
final class DecoratedBody implements Callable<Outcome> {

    private final Runnable decorated;
    private @Nullable Outcome outcome;

    DecoratedBody(UnaryOperator<Runnable> decorator, Supplier<Outcome> body) {
        decorated = Objects.requireNonNull(
                decorator.apply(() -> outcome = body.get()), "The task decorator returned null instead of a Runnable");
    }

    @Override
    public Outcome call() {
        try {
            decorated.run();
        } catch (Throwable thrown) {
            if (outcome == null) {
                return new Outcome.Failure(thrown);
            }
            // The work is done, so its result stands.
            System.getLogger(DecoratedBody.class.getName())
                    .log(Level.WARNING, "A task decorator failed after the body had run", thrown);
        }
        return outcome != null
                ? outcome
                : new Outcome.Failure(new IllegalStateException(
                        "The task decorator did not run the body. It must call the Runnable that it is given."));
    }
}
