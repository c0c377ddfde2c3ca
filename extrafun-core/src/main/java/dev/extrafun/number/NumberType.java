package dev.extrafun.number;

import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.apache.commons.numbers.fraction.BigFraction;
import org.apache.commons.numbers.fraction.Fraction;

/** The types that this package knows, in the order of promotion. */
enum NumberType {
    INT8(Byte.class, 8),
    UINT8(Unsigned.UInt8.class, 8),
    INT16(Short.class, 16),
    UINT16(Unsigned.UInt16.class, 16),
    INT32(Integer.class, 32),
    UINT32(Unsigned.UInt32.class, 32),
    INT64(Long.class, 64),
    UINT64(Unsigned.UInt64.class, 64),
    INT128(Int128.class, 128),
    UINT128(UInt128.class, 128),
    BIG_INTEGER(BigInteger.class, 0),
    BIG_DECIMAL(BigDecimal.class, 0),
    BIG_FRACTION(BigFraction.class, 0),
    FLOAT16(Float16.class, 16),
    FLOAT32(Float.class, 32),
    FLOAT64(Double.class, 64),
    BIG_FLOAT(BigFloat.class, 0);

    private static final Map<Class<?>, NumberType> BY_CLASS =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(type -> type.javaType, type -> type));

    private final Class<? extends Number> javaType;

    /** The size in bits, or 0 if there is no fixed one. */
    final int width;

    NumberType(Class<? extends Number> javaType, int width) {
        this.javaType = javaType;
        this.width = width;
    }

    /** The type that a class, or the box of a primitive class, stands for. */
    static NumberType of(Class<?> javaType) {
        NumberType type = BY_CLASS.get(
                javaType.isPrimitive() ? MethodType.methodType(javaType).wrap().returnType() : javaType);
        if (type == null) {
            throw new IllegalArgumentException(
                    javaType.getName() + " is not a supported number type; use one of " + Arrays.toString(values()));
        }
        return type;
    }

    /** The type of a number that {@link #normalize} has seen. */
    static NumberType of(Number value) {
        return of(value.getClass());
    }

    /** Reads a mutable number once, and replaces a type that is only a source by one of the known ones. */
    static Number normalize(Number value) {
        if (BY_CLASS.containsKey(Objects.requireNonNull(value, "number").getClass())) {
            return value;
        } else if (value instanceof AtomicInteger) {
            return value.intValue();
        } else if (value instanceof AtomicLong || value instanceof LongAdder || value instanceof LongAccumulator) {
            return value.longValue();
        } else if (value instanceof DoubleAdder || value instanceof DoubleAccumulator) {
            return value.doubleValue();
        } else if (value instanceof Fraction fraction) {
            return BigFraction.of(fraction.getNumerator(), fraction.getDenominator());
        } else if (value instanceof BigInteger subclass) {
            return new BigInteger(subclass.toByteArray());
        } else if (value instanceof BigDecimal subclass) {
            return new BigDecimal(subclass.unscaledValue(), subclass.scale());
        }
        return value;
    }

    /** The value of a number of an integer type. */
    static BigInteger integerValue(Number value) {
        if (value instanceof BigInteger big) {
            return big;
        } else if (value instanceof Int128 wide) {
            return wide.toBigInteger();
        } else if (value instanceof UInt128 wide) {
            return wide.toBigInteger();
        } else if (value instanceof Unsigned unsigned) {
            return unsigned.toBigInteger();
        }
        return BigInteger.valueOf(value.longValue());
    }

    /** Whether a number that {@link #normalize} has seen is neither infinite nor NaN. */
    static boolean isFinite(Number value) {
        return value instanceof BigFloat big
                ? big.isFinite()
                : !of(value).isFixedFloat() || Double.isFinite(value.doubleValue());
    }

    boolean isInteger() {
        return compareTo(BIG_INTEGER) <= 0;
    }

    /** Whether a {@code long} holds every value. */
    boolean fitsLong() {
        return compareTo(INT64) <= 0;
    }

    boolean isFloat() {
        return compareTo(FLOAT16) >= 0;
    }

    boolean isFixedFloat() {
        return isFloat() && width != 0;
    }

    private boolean isUnsigned() {
        return this == UINT8 || this == UINT16 || this == UINT32 || this == UINT64 || this == UINT128;
    }

    BinaryFormat format() {
        return switch (this) {
            case FLOAT16 -> BinaryFormat.HALF;
            case FLOAT32 -> BinaryFormat.SINGLE;
            case FLOAT64 -> BinaryFormat.DOUBLE;
            default ->
                throw new IllegalArgumentException(this + " is not a fixed-size float; use Float16, Float or Double");
        };
    }

    /** The later of two types, except that a type without a fixed size meets any float in {@code BigFloat}. */
    NumberType promote(NumberType other) {
        NumberType later = compareTo(other) >= 0 ? this : other;
        return later.isFloat() && (width == 0 || other.width == 0) ? BIG_FLOAT : later;
    }

    /** Whether this integer type holds the value. */
    boolean holds(BigInteger value) {
        return width == 0
                || (isUnsigned() ? value.signum() >= 0 && value.bitLength() <= width : value.bitLength() < width);
    }

    /** The ends of this integer type of fixed size. */
    MinMax<BigInteger> bounds() {
        BigInteger limit = BigInteger.ONE.shiftLeft(isUnsigned() ? width : width - 1);
        return new MinMax<>(isUnsigned() ? BigInteger.ZERO : limit.negate(), limit.subtract(BigInteger.ONE));
    }

    String describeRange() {
        return "the range " + bounds().min() + " to " + bounds().max() + "; use a wider type";
    }

    /** The number that has the lowest bits of {@code bits} as its two's complement or IEEE pattern. */
    Number fromBits(BigInteger bits) {
        return switch (this) {
            case INT8 -> Byte.valueOf(bits.byteValue());
            case UINT8 -> Unsigned.of(bits.byteValue());
            case INT16 -> Short.valueOf(bits.shortValue());
            case UINT16 -> Unsigned.of(bits.shortValue());
            case INT32 -> Integer.valueOf(bits.intValue());
            case UINT32 -> Unsigned.of(bits.intValue());
            case INT64 -> Long.valueOf(bits.longValue());
            case UINT64 -> Unsigned.of(bits.longValue());
            case INT128 -> Int128.wrap(bits);
            case UINT128 -> UInt128.wrap(bits);
            case BIG_INTEGER -> bits;
            case FLOAT16 -> Float16.fromBits(bits.shortValue());
            case FLOAT32 -> Float.valueOf(Float.intBitsToFloat(bits.intValue()));
            case FLOAT64 -> Double.valueOf(Double.longBitsToDouble(bits.longValue()));
            case BIG_DECIMAL, BIG_FRACTION, BIG_FLOAT -> throw noFixedWidth();
        };
    }

    int fixedWidth() {
        if (width == 0) {
            throw noFixedWidth();
        }
        return width;
    }

    private IllegalArgumentException noFixedWidth() {
        return new IllegalArgumentException(this + " has no fixed size; use a type that has, such as Long or Double");
    }

    /** As {@link Class#cast}, which refuses a box for a primitive class. */
    @SuppressWarnings("unchecked") // int.class is a Class<Integer>
    static <T extends Number> T cast(Class<T> type, Number value) {
        return type.isPrimitive() ? (T) value : type.cast(value);
    }

    @Override
    public String toString() {
        return javaType.getSimpleName();
    }
}
