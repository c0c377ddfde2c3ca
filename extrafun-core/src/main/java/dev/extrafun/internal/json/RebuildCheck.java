package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Walks one type in search of a part that would not come back from JSON as it went in. */
final class RebuildCheck {

    /** Types for which Jackson guesses a class from the look of the JSON. */
    private static final Set<Class<?>> GUESSED = Set.of(Object.class, Serializable.class, Number.class);

    /** A generic type can contain ever larger forms of itself, so the search needs an end. */
    private static final int MAX_DEPTH = 64;

    private static final String OR_MODULE = " For a library's class, add its Jackson module with JacksonModules.";

    private final Set<Type> seenBeans = new HashSet<>();
    private final Map<Class<?>, List<String>> paths = new HashMap<>();
    private final List<Finding> findings = new ArrayList<>();

    void check(ReadPlan root) {
        try {
            check(root, root.rawClass().getSimpleName(), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    TypeOutline outline() {
        return new TypeOutline(paths, List.copyOf(findings));
    }

    private void check(ReadPlan plan, String path, int depth) throws IOException {
        if (plan.kind() == ReadPlan.Kind.CUSTOM || depth > MAX_DEPTH) {
            return;
        }
        paths.computeIfAbsent(plan.rawClass(), type -> new ArrayList<>()).add(path);
        JsonTypeInfo.Id typeIds = plan.typeIds();
        if (typeIds == JsonTypeInfo.Id.CLASS || typeIds == JsonTypeInfo.Id.MINIMAL_CLASS) {
            throw refusal(plan, path, "whose subtype would be found by class name. Use @JsonTypeInfo(use = NAME).");
        }
        if (typeIds == null) {
            checkConcrete(plan, path);
            if (plan.kind() == ReadPlan.Kind.BEAN && !seenBeans.add(plan.type())) {
                return;
            }
        }
        Map<String, ReadPlan> parts = plan.parts();
        if (typeIds != null && typeIds != JsonTypeInfo.Id.CUSTOM && parts.isEmpty()) {
            throw refusal(plan, path, "which has no known subtypes. List them in @JsonSubTypes.");
        }
        Classes.storableFields(plan.rawClass())
                .filter(field -> parts.containsKey("." + field.getName()) && isLazyReference(field))
                .forEach(field -> findings.add(Finding.lazyEntity(path + "." + field.getName())));
        for (Map.Entry<String, ReadPlan> part : parts.entrySet()) {
            check(part.getValue(), path + part.getKey(), depth + 1);
        }
    }

    private static boolean isLazyReference(Field field) {
        return Stream.of("jakarta.persistence.ManyToOne", "jakarta.persistence.OneToOne")
                .map(name -> Classes.annotationNamed(field, name))
                .anyMatch(relation -> relation != null
                        && Classes.attribute(relation, "fetch").toString().equals("LAZY"));
    }

    private static void checkConcrete(ReadPlan plan, String path) {
        Class<?> type = plan.rawClass();
        if (GUESSED.contains(type)) {
            throw refusal(plan, path, "which does not say what to build. Declare a specific type, with its arguments.");
        }
        if (Type.class.isAssignableFrom(type)) {
            throw refusal(plan, path, "and no class name is read from stored data. Store an enum or a name instead.");
        }
        if (plan.kind() == ReadPlan.Kind.BUILT_IN) {
            return;
        }
        if (type.getName().startsWith("java.")) {
            throw refusal(plan, path, "which has no JSON form. Store its plain value, or make the field transient.");
        }
        if (plan.kind() == ReadPlan.Kind.NOT_INSTANTIABLE) {
            throw refusal(
                    plan,
                    path,
                    Modifier.isAbstract(type.getModifiers())
                            ? "which is abstract. Declare a concrete type, or add @JsonTypeInfo(use = NAME) and"
                                    + " @JsonSubTypes." + OR_MODULE
                            : "which has no usable constructor. Give it one without parameters, one whose parameters"
                                    + " are named as its fields (and compile with -parameters), or a @JsonCreator."
                                    + OR_MODULE);
        }
    }

    private static IllegalArgumentException refusal(ReadPlan plan, String path, String reason) {
        return new IllegalArgumentException(path + " is a " + plan.rawClass().getName() + ", " + reason);
    }
}
