package dev.extrafun.spring.support;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A mistake in an application's annotations or properties. Boot prints its problem and remedy instead of a stack trace. */
public final class ConfigurationException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String problem;
    private final String remedy;

    /** Both are whole sentences; {@code problem} names the bean and method, or the property. */
    public ConfigurationException(String problem, String remedy) {
        this(problem, remedy, null);
    }

    /** A mistake that {@code cause} revealed. Both texts are whole sentences. */
    public ConfigurationException(String problem, String remedy, @Nullable Throwable cause) {
        super(problem + " " + remedy, cause);
        this.problem = problem;
        this.remedy = remedy;
    }

    /** Throws unless {@code holds}; {@code allowed} completes "Set it to". */
    public static void requireProperty(boolean holds, String property, @Nullable Object value, String allowed) {
        if (!holds) {
            throw new ConfigurationException(
                    "The property " + property + " cannot be " + value + ".", "Set it to " + allowed + ".");
        }
    }

    /** Throws if {@code value} is given and is zero or less. */
    public static void requirePositive(String property, @Nullable Duration value) {
        requireProperty(
                value == null || value.compareTo(Duration.ZERO) > 0,
                property,
                value,
                "a duration above zero, such as 500ms, 30s or 2m");
    }

    String problem() {
        return problem;
    }

    String remedy() {
        return remedy;
    }
}
