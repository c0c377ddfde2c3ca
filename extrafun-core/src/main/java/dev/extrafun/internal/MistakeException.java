package dev.extrafun.internal;

/** A {@linkplain Mistakes#report report} in strict mode. Applications know it as an {@link IllegalStateException}. */
public final class MistakeException extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    private final String problem;
    private final String remedy;

    MistakeException(String problem, String remedy) {
        super(problem + " " + remedy + " (Strict mode makes this a failure instead of a warning.)");
        this.problem = problem;
        this.remedy = remedy;
    }

    /** What is wrong, and where. */
    public String problem() {
        return problem;
    }

    /** What to do about it. */
    public String remedy() {
        return remedy;
    }
}
