package dev.extrafun.internal.json;

import java.util.List;

/** The two Jacksons. Neither is loaded before it is chosen. */
public enum JacksonVersion {
    TWO("com.fasterxml.jackson.databind.Module"),
    THREE("tools.jackson.databind.JacksonModule");

    private final String moduleClass;

    JacksonVersion(String moduleClass) {
        this.moduleClass = moduleClass;
    }

    /** Returns the Jackson that the modules are made for, and without modules the newest on the classpath. */
    public static JacksonVersion detect(List<Object> modules) {
        if (!modules.isEmpty()) {
            return of(modules);
        }
        if (Jackson.isPresent(THREE.moduleClass)) {
            return THREE;
        }
        if (Jackson.isPresent(TWO.moduleClass)) {
            return TWO;
        }
        throw new JsonFailure(
                "Storing values needs Jackson, which is not on the classpath. Add tools.jackson.core:jackson-databind"
                        + " or com.fasterxml.jackson.core:jackson-databind, or supply a JsonCodec of your own.",
                null);
    }

    /**
     * Returns the Jackson that one or more modules are made for.
     *
     * @throws IllegalArgumentException unless they are all modules of one Jackson
     */
    public static JacksonVersion of(List<Object> modules) {
        for (JacksonVersion version : values()) {
            if (modules.stream().allMatch(version::isModule)) {
                return version;
            }
        }
        throw new IllegalArgumentException("These are not all modules of one Jackson: "
                + modules.stream().map(module -> module.getClass().getName()).toList() + ". Give instances of either "
                + THREE.moduleClass + " or " + TWO.moduleClass + ".");
    }

    Jackson create(MapperSettings settings) {
        return this == THREE ? new Jackson3(settings) : new Jackson2(settings);
    }

    private boolean isModule(Object candidate) {
        return Classes.lineage(candidate.getClass())
                .anyMatch(type -> type.getName().equals(moduleClass));
    }
}
