package dev.extrafun.spring.internal;

import dev.extrafun.internal.Mistakes;
import java.util.Objects;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/**
 * Finds an application's one {@link Mistakes}, which follows {@code extrafun.strict}. It has no bean definition, so that
 * post-processors can ask for it at any time, and whichever auto-configurations are loaded.
 */
public final class ApplicationMistakes {

    /** The property that turns reports into failures. */
    public static final String STRICT = "extrafun.strict";

    private static final String SINGLETON = "extrafunMistakes";

    private ApplicationMistakes() {}

    /** The instance of the application that {@code beans} belongs to. */
    public static Mistakes of(ConfigurableListableBeanFactory beans) {
        if (!beans.containsSingleton(SINGLETON)) {
            Mistakes mistakes = new Mistakes(isStrict(beans));
            try {
                beans.registerSingleton(SINGLETON, mistakes);
            } catch (IllegalStateException registeredMeanwhile) {
                // Another thread was first, and its instance serves both.
            }
        }
        return (Mistakes) Objects.requireNonNull(beans.getSingleton(SINGLETON));
    }

    private static boolean isStrict(ConfigurableListableBeanFactory beans) {
        return beans.getSingleton(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME)
                        instanceof Environment environment
                && environment.getProperty(STRICT, Boolean.class, false);
    }
}
