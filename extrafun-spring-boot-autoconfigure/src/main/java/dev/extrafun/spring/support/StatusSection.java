package dev.extrafun.spring.support;

import java.util.function.Supplier;
import org.springframework.util.ClassUtils;

/**
 * A bean that contributes one entry to the Actuator endpoint. It shows no keys, arguments, results or state.
 *
 * @param name the entry's name
 * @param content gives maps, lists, text, numbers and booleans only, which read the same under any JSON settings
 */
public record StatusSection(String name, Supplier<Object> content) {

    /** Whether Micrometer or Actuator is there to read counts. If not, hot paths need not count. */
    public static boolean hasReaders() {
        ClassLoader loader = ClassUtils.getDefaultClassLoader();
        return ClassUtils.isPresent("io.micrometer.core.instrument.MeterRegistry", loader)
                || ClassUtils.isPresent("org.springframework.boot.actuate.endpoint.annotation.Endpoint", loader);
    }
}
