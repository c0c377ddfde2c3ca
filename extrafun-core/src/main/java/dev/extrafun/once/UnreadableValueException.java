package dev.extrafun.once;

import java.util.ArrayDeque;
import java.util.Deque;

/** A value that has no canonical form. On its way out it learns the path of fields that leads to the value. */
final class UnreadableValueException extends RuntimeException {

    private static final long serialVersionUID = 1L;
    private static final int LONGEST_PATH_SHOWN = 8;

    private final String problem;
    private final transient Deque<String> path = new ArrayDeque<>();

    /** {@code problem} completes a sentence whose subject is the key or fingerprint. */
    UnreadableValueException(String problem) {
        // Without a stack trace: in memory this only chooses another way to compare, and can do so at every call.
        super(problem, null, false, false);
        this.problem = problem;
    }

    UnreadableValueException inField(String name) {
        path.addFirst(name);
        return this;
    }

    /** The error for the caller. {@code subject} begins the sentence, and {@code remedy} is the next one. */
    IllegalArgumentException refusal(String subject, String remedy) {
        String shown = String.join(".", path.stream().limit(LONGEST_PATH_SHOWN).toList())
                + (path.size() > LONGEST_PATH_SHOWN ? "..." : "");
        String where = path.isEmpty() ? "" : ", at the field '" + shown + "'";
        return new IllegalArgumentException(subject + " " + problem + where + ". " + remedy);
    }
}
