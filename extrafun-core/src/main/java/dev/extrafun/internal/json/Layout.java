package dev.extrafun.internal.json;

import java.io.IOException;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the instances of one class are taken apart, to be described or compared.
 *
 * @param fields those that are stored; for a container, those that a subclass adds to one of the JDK's
 * @param oneWayOutput see {@link AnnotationRules#hasOneWayOutput}
 * @param oneWayInput see {@link AnnotationRules#hasOneWayInput}
 */
record Layout(Kind kind, List<StoredField> fields, boolean oneWayOutput, boolean oneWayInput) {

    enum Kind {
        /** An enum, an array of primitives, or a class of the JDK that holds none of the user's. */
        SCALAR,
        /** An array of objects, an {@code Optional} and the like, whose {@linkplain #contentsOf contents} have an order. */
        HOLDER,
        COLLECTION,
        MAP,
        /** A {@code JsonNode}. */
        NODE,
        /** A library's class that has a {@link StandIn}. */
        REPLACED,
        /** Hibernate's subclass for an entity that is loaded on demand. */
        LAZY_ENTITY,
        /** Written field by field. */
        BEAN,
        /** Written by its own code or a module's, so some of its fields may be no more than caches. */
        HAND_WRITTEN
    }

    static Layout of(Class<?> type, Jackson byFields) {
        Kind kind = kindOf(type, byFields);
        if (kind == Kind.COLLECTION || kind == Kind.MAP) {
            return new Layout(
                    kind, ContainerKinds.extendsJdkContainer(type) ? openFields(type) : List.of(), false, false);
        }
        if (kind != Kind.BEAN) {
            return new Layout(kind, List.of(), false, false);
        }
        List<StoredField> written = writtenFields(type, byFields);
        return new Layout(
                written.isEmpty() ? Kind.HAND_WRITTEN : Kind.BEAN,
                written.isEmpty() ? openFields(type) : written,
                byFields.rules().hasOneWayOutput(type),
                byFields.rules().hasOneWayInput(type));
    }

    /** Returns what a {@link Kind#HOLDER} or a {@link Kind#REPLACED} holds. */
    static List<? extends @Nullable Object> contentsOf(Object holder) {
        if (holder instanceof Object[] array) {
            return Arrays.asList(array);
        }
        if (holder instanceof Optional<?> optional) {
            return optional.stream().toList();
        }
        if (holder instanceof AtomicReference<?> reference) {
            return Collections.singletonList(reference.get());
        }
        if (holder instanceof Map.Entry<?, ?> entry) {
            return Arrays.asList(entry.getKey(), entry.getValue());
        }
        if (holder instanceof Untyped untyped) {
            return List.of(untyped.value());
        }
        return List.of(
                Objects.requireNonNull(StandIns.ofLibrary(holder.getClass())).store(holder));
    }

    private static Kind kindOf(Class<?> type, Jackson byFields) {
        if (type.isArray()) {
            return type.getComponentType().isPrimitive() ? Kind.SCALAR : Kind.HOLDER;
        }
        if (Map.class.isAssignableFrom(type)) {
            return Kind.MAP;
        }
        if (Collection.class.isAssignableFrom(type)) {
            return Kind.COLLECTION;
        }
        if (Stream.of(Optional.class, AtomicReference.class, Map.Entry.class, Untyped.class)
                .anyMatch(holder -> holder.isAssignableFrom(type))) {
            return Kind.HOLDER;
        }
        if (Enum.class.isAssignableFrom(type) || Classes.isFromJdk(type)) {
            return Kind.SCALAR;
        }
        if (byFields.nodes().type().isAssignableFrom(type)) {
            return Kind.NODE;
        }
        if (StandIns.ofLibrary(type) != null) {
            return Kind.REPLACED;
        }
        boolean proxy = Arrays.stream(type.getInterfaces())
                .anyMatch(each -> each.getName().equals("org.hibernate.proxy.HibernateProxy"));
        return proxy ? Kind.LAZY_ENTITY : Kind.BEAN;
    }

    private static List<StoredField> writtenFields(Class<?> type, Jackson byFields) {
        try {
            return byFields.fieldsOf(type);
        } catch (IOException | RuntimeException notWritableByFields) {
            return List.of();
        }
    }

    private static List<StoredField> openFields(Class<?> type) {
        return Classes.storableFields(type)
                .filter(Field::trySetAccessible)
                .map(StoredField::of)
                .toList();
    }
}
