package dev.extrafun.spring.internal;

import dev.extrafun.internal.Mistakes;
import java.util.List;

/** Most beans are the framework's or our own, and reading all their methods would slow every start-up. */
public final class FrameworkClasses {

    private static final List<String> FRAMEWORK_PACKAGES =
            List.of("org.springframework.", "java.", "io.micrometer.", "tools.jackson.", "com.fasterxml.");

    private FrameworkClasses() {}

    /** Whether {@code type} is known not to be the application's. */
    public static boolean contains(Class<?> type) {
        String name = type.getName();
        for (String prefix : FRAMEWORK_PACKAGES) {
            if (name.startsWith(prefix)) {
                // Spring's samples are applications.
                return !name.startsWith("org.springframework.samples.");
            }
        }
        // The name alone would take in our sample and tests, and the jar alone an application that is shaded with us.
        return name.startsWith("dev.extrafun.")
                && (isBeside(type, FrameworkClasses.class) || isBeside(type, Mistakes.class));
    }

    private static boolean isBeside(Class<?> type, Class<?> ours) {
        return type.getProtectionDomain().equals(ours.getProtectionDomain());
    }
}
