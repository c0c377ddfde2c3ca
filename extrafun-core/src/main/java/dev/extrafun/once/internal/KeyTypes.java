package dev.extrafun.once.internal;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.AbstractCollection;
import java.util.Arrays;
import java.util.Currency;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** What a type tells about the keys that are made of it. */
public final class KeyTypes {

    private static final List<Class<?>> STORABLE = List.of(
            CharSequence.class,
            Character.class,
            Boolean.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            BigInteger.class,
            BigDecimal.class,
            Enum.class,
            UUID.class,
            Currency.class,
            Instant.class,
            Duration.class,
            LocalDate.class,
            LocalTime.class,
            LocalDateTime.class,
            OffsetDateTime.class,
            ZonedDateTime.class,
            YearMonth.class);

    private static final List<Class<?>> CONTAINERS = List.of(List.class, Set.class, Map.class, Optional.class);

    /** Types that nobody creates afresh for a call: the instance itself is what a key means. */
    private static final List<Class<?>> IDENTITIES =
            List.of(Class.class, ClassLoader.class, Module.class, Thread.class);

    private static final ClassValue<Boolean> HAS_EQUALS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return isAny(type, IDENTITIES)
                        || (type.getMethod("equals", Object.class).getDeclaringClass() != Object.class
                                && type.getMethod("hashCode").getDeclaringClass() != Object.class);
            } catch (NoSuchMethodException anInterface) {
                return false;
            }
        }
    };

    private KeyTypes() {}

    /** Whether a value of this class, which has no parts, can stand in a durable key. */
    public static boolean isStorable(Class<?> type) {
        return type.isPrimitive() || isAny(type, STORABLE);
    }

    /** Whether a repeat can bring an object of this class that equals the first call's. */
    public static boolean hasEquals(Class<?> type) {
        return HAS_EQUALS.get(type);
    }

    /** Reports what is certain to go wrong with keys that are declared as {@code type}. */
    public static void check(Type type, boolean durable, KeyReports reports) {
        Set<Class<?>> parts = new LinkedHashSet<>();
        collectParts(type, parts, new HashSet<>());
        for (Class<?> part : parts) {
            if (isStorable(part) || part == Object.class) {
                continue;
            }
            if (durable && !mayHaveStorableSubtype(part)) {
                reports.neverDurable(part);
            } else if (!durable && !Modifier.isAbstract(part.getModifiers()) && !hasEquals(part)) {
                reports.withoutEquals(part);
            }
        }
    }

    /** Finds the classes that remain when containers, arrays and records are taken apart. */
    private static void collectParts(Type type, Set<Class<?>> parts, Set<Type> seen) {
        if (!seen.add(type)) {
            return;
        }
        if (type instanceof ParameterizedType generic && generic.getRawType() instanceof Class<?> raw) {
            collectParts(raw, parts, seen);
            // The arguments of other generic types, as in Id<Customer>, need not be part of the value.
            if (isAny(raw, CONTAINERS) && raw.getName().startsWith("java.")) {
                Arrays.stream(generic.getActualTypeArguments()).forEach(element -> collectParts(element, parts, seen));
            }
        } else if (type instanceof GenericArrayType array) {
            collectParts(array.getGenericComponentType(), parts, seen);
        } else if (type instanceof WildcardType wildcard) {
            collectParts(wildcard.getUpperBounds()[0], parts, seen);
        } else if (type instanceof Class<?> plain && !isAny(plain, CONTAINERS)) {
            if (plain.isArray()) {
                collectParts(plain.getComponentType(), parts, seen);
            } else if (plain.isRecord()) {
                for (RecordComponent component : plain.getRecordComponents()) {
                    collectParts(component.getGenericType(), parts, seen);
                }
            } else {
                parts.add(plain);
            }
        }
    }

    private static boolean mayHaveStorableSubtype(Class<?> type) {
        return type.isInterface()
                ? type != Path.class
                : type == Number.class || type == Record.class || type == AbstractCollection.class;
    }

    private static boolean isAny(Class<?> type, List<Class<?>> supertypes) {
        for (Class<?> supertype : supertypes) {
            if (supertype.isAssignableFrom(type)) {
                return true;
            }
        }
        return false;
    }
}
