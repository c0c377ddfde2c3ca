package dev.extrafun.number;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * The bits of a {@code byte}, {@code short}, {@code int} or {@code long}, read as a number that is never negative.
 *
 * <p>A view prints, compares and converts by that value. To add, subtract or multiply, use the signed bits, which wrap
 * alike. To make a view of a value with a range check, use {@link Numbers#convert}.
 */
public abstract sealed class Unsigned extends Number implements Comparable<Unsigned> {

    private static final long serialVersionUID = 1;

    private Unsigned() {}

    /** Reads 8 bits; -1 becomes 255. */
    public static UInt8 of(byte bits) {
        return new UInt8(bits);
    }

    /** Reads 16 bits. */
    public static UInt16 of(short bits) {
        return new UInt16(bits);
    }

    /** Reads 32 bits. */
    public static UInt32 of(int bits) {
        return new UInt32(bits);
    }

    /** Reads 64 bits. */
    public static UInt64 of(long bits) {
        return new UInt64(bits);
    }

    /** The exact value. */
    public BigInteger toBigInteger() {
        return UInt128.fromBits(0, longValue()).toBigInteger();
    }

    /** The lowest 32 bits. */
    @Override
    public int intValue() {
        return (int) longValue();
    }

    @Override
    public float floatValue() {
        return longValue() >= 0 ? (float) longValue() : toBigInteger().floatValue();
    }

    @Override
    public double doubleValue() {
        return longValue() >= 0 ? (double) longValue() : toBigInteger().doubleValue();
    }

    /** Orders by value, and equal values by width. */
    @Override
    public int compareTo(Unsigned other) {
        int order = Long.compareUnsigned(longValue(), other.longValue());
        return order != 0 ? order : NumberType.of(this).compareTo(NumberType.of(other));
    }

    /** Like the JDK's boxes, views of different widths are never equal. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Unsigned that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(longValue());
    }

    @Override
    public String toString() {
        return Long.toUnsignedString(longValue());
    }

    /** A number from 0 to 255. */
    public static final class UInt8 extends Unsigned {

        private static final long serialVersionUID = 1;

        private final byte bits;

        private UInt8(byte bits) {
            this.bits = bits;
        }

        /** The same bits, read with a sign. */
        public byte signed() {
            return bits;
        }

        @Override
        public long longValue() {
            return Byte.toUnsignedLong(bits);
        }
    }

    /** A number from 0 to 65,535. */
    public static final class UInt16 extends Unsigned {

        private static final long serialVersionUID = 1;

        private final short bits;

        private UInt16(short bits) {
            this.bits = bits;
        }

        /** The same bits, read with a sign. */
        public short signed() {
            return bits;
        }

        @Override
        public long longValue() {
            return Short.toUnsignedLong(bits);
        }
    }

    /** A number from 0 to 2^32 - 1. */
    public static final class UInt32 extends Unsigned {

        private static final long serialVersionUID = 1;

        private final int bits;

        private UInt32(int bits) {
            this.bits = bits;
        }

        /** The same bits, read with a sign. */
        public int signed() {
            return bits;
        }

        @Override
        public long longValue() {
            return Integer.toUnsignedLong(bits);
        }
    }

    /** A number from 0 to 2^64 - 1. */
    public static final class UInt64 extends Unsigned {

        private static final long serialVersionUID = 1;

        private final long bits;

        private UInt64(long bits) {
            this.bits = bits;
        }

        /** The same bits, read with a sign. */
        public long signed() {
            return bits;
        }

        /** The bits, which are negative from 2^63 on. */
        @Override
        public long longValue() {
            return bits;
        }
    }
}
