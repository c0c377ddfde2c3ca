package dev.extrafun.spring.support;

import dev.extrafun.internal.MistakeException;
import dev.extrafun.spring.internal.ApplicationMistakes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Runs before Boot's own analyzers, which would report only the binding or injection that the mistake broke. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class ConfigurationFailureAnalyzer implements FailureAnalyzer {

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        FailureAnalysis badDuration = null;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof ConfigurationException mistake) {
                return new FailureAnalysis(mistake.problem(), mistake.remedy(), mistake);
            }
            if (cause instanceof MistakeException reported) {
                String orElse = " With " + ApplicationMistakes.STRICT + " off, this is only a warning.";
                return new FailureAnalysis(reported.problem(), reported.remedy() + orElse, reported);
            }
            if (cause instanceof BindException binding && badDuration == null) {
                badDuration = analyzeDuration(binding);
            }
        }
        return badDuration;
    }

    private static @Nullable FailureAnalysis analyzeDuration(BindException binding) {
        ConfigurationProperty property = binding.getProperty();
        if (property == null
                || !property.getName().toString().startsWith("extrafun.")
                || binding.getTarget().getType().toClass() != Duration.class) {
            return null;
        }
        return new FailureAnalysis(
                "The property " + property.getName() + " is '" + property.getValue() + "', which is not a duration.",
                "Write a whole number and a unit, such as 500ms, 30s, 2m or 1h.",
                binding);
    }
}
