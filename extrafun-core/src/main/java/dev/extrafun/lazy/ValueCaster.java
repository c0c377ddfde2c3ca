package dev.extrafun.lazy;

import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Casts, and converts between the JDK's number types. It stands apart from the number package, which lazy must not load. */
final class ValueCaster {

    private static final int MAX_DIGITS = 1_000_000;

    private static final Map<Class<?>, Function<Number, Number>> TO = Map.of(
            Byte.class,
            number -> exact(number).byteValueExact(),
            Short.class,
            number -> exact(number).shortValueExact(),
            Integer.class,
            number -> exact(number).intValueExact(),
            Long.class,
            number -> exact(number).longValueExact(),
            BigInteger.class,
            ValueCaster::toBigInteger,
            BigDecimal.class,
            ValueCaster::exact,
            Float.class,
            Number::floatValue,
            Double.class,
            Number::doubleValue);

    private ValueCaster() {}

    @SuppressWarnings("unchecked") // int.class is a Class<Integer>
    static <U> Class<U> boxed(Class<U> type) {
        return (Class<U>) MethodType.methodType(type).wrap().returnType();
    }

    /** Messages name {@code subject} and the types, but not the value, which may be a key or a secret. */
    static <U> @Nullable U convert(@Nullable Object value, Class<U> type, String subject) {
        Class<U> target = boxed(type);
        if (value == null || target.isInstance(value)) {
            return target.cast(value);
        }
        String refusal = subject + " is a " + value.getClass().getName() + " that cannot become a " + target.getName();
        Function<Number, Number> conversion = TO.get(target);
        if (conversion == null || !(value instanceof Number number) || !TO.containsKey(value.getClass())) {
            throw new ClassCastException(refusal + ". Ask for its own type, or convert it yourself.");
        }
        try {
            return target.cast(conversion.apply(number));
        } catch (ArithmeticException | NumberFormatException e) {
            throw new ArithmeticException(refusal + " exactly. Ask for a wider type, or round it first.");
        }
    }

    private static BigDecimal exact(Number number) {
        if (number instanceof BigDecimal decimal) {
            return decimal;
        }
        if (number instanceof BigInteger integer) {
            return new BigDecimal(integer);
        }
        return number instanceof Double || number instanceof Float
                ? new BigDecimal(number.doubleValue())
                : BigDecimal.valueOf(number.longValue());
    }

    private static BigInteger toBigInteger(Number number) {
        BigDecimal decimal = exact(number);
        if (decimal.signum() == 0) {
            return BigInteger.ZERO;
        }
        // Rescaling 1e999999999 or its reciprocal would take for ever.
        long wholeDigits = (long) decimal.precision() - decimal.scale();
        if (wholeDigits <= 0 || wholeDigits > MAX_DIGITS) {
            throw new ArithmeticException();
        }
        return decimal.toBigIntegerExact();
    }
}
