package dev.extrafun.number;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;

/** Expected values by another road than the product's: exact decimals, which {@link BigDecimal} rounds. */
final class Oracle {

    static final List<RoundingMode> MODES = List.copyOf(EnumSet.complementOf(EnumSet.of(RoundingMode.UNNECESSARY)));

    private static final long[] AWKWARD_WORDS = {
        0, 1, -1, -2, Long.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE + 1, 0xffff_ffffL, 1L << 32, -1L << 32
    };

    private Oracle() {}

    static BigDecimal twoTo(int power) {
        return power >= 0
                ? new BigDecimal(BigInteger.ONE.shiftLeft(power))
                : new BigDecimal(BigInteger.valueOf(5).pow(-power), -power);
    }

    static BigDecimal round(BigDecimal value, int bits, RoundingMode mode) {
        return divide(value, BigDecimal.ONE, bits, mode);
    }

    static BigDecimal divide(BigDecimal top, BigDecimal bottom, int bits, RoundingMode mode) {
        return divide(top, bottom, bits, Integer.MIN_VALUE, mode);
    }

    private static BigDecimal divide(BigDecimal top, BigDecimal bottom, int bits, int minExponent, RoundingMode mode) {
        if (top.signum() == 0) {
            return BigDecimal.ZERO;
        }
        int scale = Math.max(top.scale(), bottom.scale());
        BigInteger a = top.setScale(scale).unscaledValue().abs();
        BigInteger b = bottom.setScale(scale).unscaledValue().abs();
        int exponent = a.bitLength() - b.bitLength();
        if (a.shiftLeft(Math.max(0, -exponent)).compareTo(b.shiftLeft(Math.max(0, exponent))) < 0) {
            exponent--;
        }
        BigDecimal unit = twoTo(Math.max(exponent, minExponent) - bits + 1);
        return top.divide(bottom.multiply(unit), 0, mode).multiply(unit);
    }

    /** A quotient other than zero in the IEEE format of a width, with its subnormals and its overflow. */
    static double ieee(BigDecimal top, BigDecimal bottom, int width, RoundingMode mode) {
        int bits = width == 16 ? 11 : width == 32 ? 24 : 53;
        int maxExponent = width == 16 ? 15 : width == 32 ? 127 : 1023;
        int sign = top.signum() * bottom.signum();
        BigDecimal magnitude = divide(top, bottom, bits, 1 - maxExponent, mode).abs();
        BigDecimal largest = twoTo(maxExponent + 1).subtract(twoTo(maxExponent + 1 - bits));
        if (magnitude.compareTo(largest) > 0) {
            boolean inwards =
                    mode == RoundingMode.DOWN || mode == (sign > 0 ? RoundingMode.FLOOR : RoundingMode.CEILING);
            return sign * (inwards ? largest.doubleValue() : Double.POSITIVE_INFINITY);
        }
        return sign * Double.parseDouble(magnitude.toString());
    }

    /** The root to far more places than any rounding looks at, with a last digit that marks it as inexact. */
    static BigDecimal sqrt(BigDecimal value, int bits) {
        int places = Math.max(0, value.scale()) + bits + 2;
        BigInteger square = value.movePointRight(2 * places).toBigIntegerExact();
        BigInteger root = BigIntegers.sqrt(square);
        BigInteger rest = square.subtract(root.pow(2));
        if (rest.signum() < 0 || rest.compareTo(root.shiftLeft(1)) > 0) {
            throw new AssertionError(root + " is not the root of " + square);
        }
        return new BigDecimal(root, places).add(BigDecimal.valueOf(rest.signum(), places + 1));
    }

    /** Words of all ones, all zeros and the like provoke the carries and ties that uniform bits never do. */
    static BigInteger awkwardBits(Random random, int bits) {
        BigInteger value = BigInteger.ZERO;
        for (int i = 0; i < bits; i += 64) {
            long word =
                    random.nextInt(3) == 0 ? random.nextLong() : AWKWARD_WORDS[random.nextInt(AWKWARD_WORDS.length)];
            value = value.shiftLeft(64).or(new BigInteger(Long.toUnsignedString(word)));
        }
        return value.shiftRight(-bits & 63);
    }

    static RoundingMode anyMode(Random random) {
        return MODES.get(random.nextInt(MODES.size()));
    }

    static List<String[]> table(String resource) {
        try (InputStream in = Oracle.class.getResourceAsStream(resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split("\t", -1))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
