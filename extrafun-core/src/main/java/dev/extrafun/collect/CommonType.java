package dev.extrafun.collect;

import java.io.Serializable;
import java.lang.constant.Constable;
import java.lang.constant.ConstantDesc;
import java.util.HashSet;
import java.util.List;
import java.util.RandomAccess;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the narrowest type that several classes share. The order of the classes plays no part. */
final class CommonType {

    private static final Set<Class<?>> ROOTS = Set.of(Object.class, Record.class, Enum.class);
    private static final Set<Class<?>> MARKERS = Set.of(
            Comparable.class,
            Serializable.class,
            Cloneable.class,
            RandomAccess.class,
            Constable.class,
            ConstantDesc.class);

    private CommonType() {}

    static Class<?> ofValues(Iterable<?> values) {
        Set<Class<?>> types = new HashSet<>();
        for (Object value : values) {
            if (value != null) {
                types.add(value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass());
            }
        }
        return types.isEmpty() ? Object.class : of(types);
    }

    private static Class<?> of(Set<Class<?>> types) {
        if (types.stream().allMatch(Object[].class::isAssignableFrom)) {
            return of(types.stream().<Class<?>>map(Class::getComponentType).collect(Collectors.toSet()))
                    .arrayType();
        }
        Set<Class<?>> shared = new HashSet<>(Set.of(Object.class));
        addWithSupertypes(types.iterator().next(), shared);
        shared.removeIf(candidate -> !types.stream().allMatch(candidate::isAssignableFrom));

        Class<?> superclass =
                narrowest(shared.stream().filter(type -> !type.isInterface()).toList(), Object.class);
        if (!ROOTS.contains(superclass)) {
            return superclass;
        }
        return narrowest(
                shared.stream()
                        .filter(type -> type.isInterface() && !MARKERS.contains(type))
                        .toList(),
                superclass);
    }

    private static Class<?> narrowest(List<Class<?>> candidates, Class<?> fallback) {
        return candidates.stream()
                .filter(type -> candidates.stream().allMatch(other -> other.isAssignableFrom(type)))
                .findAny()
                .orElse(fallback);
    }

    private static void addWithSupertypes(Class<?> type, Set<Class<?>> found) {
        if (found.add(type)) {
            if (type.getSuperclass() != null) {
                addWithSupertypes(type.getSuperclass(), found);
            }
            for (Class<?> implemented : type.getInterfaces()) {
                addWithSupertypes(implemented, found);
            }
        }
    }
}
