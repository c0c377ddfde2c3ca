package dev.extrafun.store;

import dev.extrafun.internal.json.JacksonVersion;
import java.util.List;
import java.util.stream.Stream;

/**
 * Jackson modules for the classes in stored values that need one, such as a library's money class. Under Spring, declare it
 * as a bean; otherwise give it to {@link JsonCodec#create(long, JacksonModules)}.
 *
 * <p>A module decides how its classes are stored, so keep it for as long as such values exist. It does not change how dates
 * and times are stored.
 */
public final class JacksonModules {

    private final List<Object> modules;

    private JacksonModules(List<Object> modules) {
        JacksonVersion.of(modules);
        this.modules = modules;
    }

    /**
     * Takes modules that are all made for Jackson 3, or all for Jackson 2. The codec then uses that Jackson.
     *
     * @throws IllegalArgumentException if one is no module, or they are for different Jacksons
     */
    public static JacksonModules of(Object... modules) {
        return new JacksonModules(List.of(modules));
    }

    /**
     * Returns these modules followed by the others. Of two that serve one class, the later wins.
     *
     * @throws IllegalArgumentException if they are for different Jacksons
     */
    public JacksonModules and(JacksonModules others) {
        return new JacksonModules(
                Stream.concat(modules.stream(), others.modules.stream()).toList());
    }

    List<Object> list() {
        return modules;
    }
}
