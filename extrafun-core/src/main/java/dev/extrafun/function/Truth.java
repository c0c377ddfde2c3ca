package dev.extrafun.function;

import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads any value as true or false. */
public final class Truth {

    private static final ClassValue<Optional<Method>> SIGNUM = new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> type) {
            try {
                return Optional.of(type.getMethod("signum"))
                        .filter(method -> method.getReturnType() == int.class && method.trySetAccessible());
            } catch (NoSuchMethodException e) {
                return Optional.empty();
            }
        }
    };

    /** Named as text, because only the packages for numbers may depend on Commons Numbers. It is no {@code Number}. */
    private static final String COMPLEX = "org.apache.commons.numbers.complex.Complex";

    private Truth() {}

    /**
     * False for null, an empty optional, {@code false} and a zero of any {@link Number} type or of {@code Complex}; true
     * for all else, including {@code ""}, an empty list, NaN and {@code Optional.of(0)}. A number too small for a
     * {@code double} is true, provided that its class has a public {@code int signum()}, as {@link BigDecimal} does.
     */
    public static boolean truthy(@Nullable Object value) {
        if (value instanceof Boolean bool) {
            return bool;
        }
        if (value instanceof Number number) {
            return !isZero(number);
        }
        return isAThing(value) && !isComplexZero(value);
    }

    /** The opposite of {@link #truthy}. */
    public static boolean falsy(@Nullable Object value) {
        return !truthy(value);
    }

    /** False for null and for an empty {@link Optional} or primitive optional; true for all else. */
    public static boolean isAThing(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            return optional.isPresent();
        }
        return value != null
                && !OptionalInt.empty().equals(value)
                && !OptionalLong.empty().equals(value)
                && !OptionalDouble.empty().equals(value);
    }

    private static boolean isComplexZero(@Nullable Object value) {
        if (value == null || !value.getClass().getName().equals(COMPLEX)) {
            return false;
        }
        try {
            return (double) value.getClass().getMethod("abs").invoke(value) == 0;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(COMPLEX + ".abs() failed", e);
        }
    }

    private static boolean isZero(Number number) {
        if (number instanceof BigDecimal decimal) {
            return decimal.signum() == 0;
        }
        if (number.doubleValue() != 0) {
            return false;
        }
        // A tiny value also has a doubleValue of zero. Wide types tell the two apart by signum, which no interface has.
        Optional<Method> signum = SIGNUM.get(number.getClass());
        try {
            return signum.isEmpty() || signum.get().invoke(number).equals(0);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(number.getClass().getName() + ".signum() failed", e);
        }
    }
}
