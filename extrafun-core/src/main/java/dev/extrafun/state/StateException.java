package dev.extrafun.state;

import org.jspecify.annotations.Nullable;

/** A state cannot be stored or restored, for a reason other than the store's failing. No snapshot was harmed. */
public sealed class StateException extends RuntimeException permits StateConflictException {

    private final String problem;
    private final String remedy;

    StateException(String problem, String remedy, @Nullable Throwable cause) {
        super(problem + " " + remedy, cause);
        this.problem = problem;
        this.remedy = remedy;
    }

    /** Returns what went wrong. */
    public String problem() {
        return problem;
    }

    /** Returns what to do about it. */
    public String remedy() {
        return remedy;
    }
}
