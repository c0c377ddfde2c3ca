package dev.extrafun.number;

import java.math.BigInteger;
import java.util.function.LongFunction;

/** Computes each constant times {@code 2^places}, summing series exactly by binary splitting. */
final class Series {

    /** A generous bound on how far any result is from the truth. */
    static final BigInteger MAX_ERROR = BigInteger.valueOf(256);

    private Series() {}

    /** The Chudnovskys' series, at 47 bits a term. */
    static BigInteger pi(int places) {
        Sum sum = Sum.of(
                13_591_409,
                places / 47 + 2,
                k -> Sum.term(
                        product(5 - 6 * k, 2 * k - 1, 6 * k - 1),
                        product(k, k, k, 640_320L * 640_320 * 640_320 / 24),
                        13_591_409 + 545_140_134 * k));
        BigInteger root = BigIntegers.sqrt(product(426_880, 426_880, 10_005).shiftLeft(2 * places));
        return root.multiply(sum.denominator).divide(sum.total);
    }

    /** The sum of {@code 1/k!}. */
    static BigInteger e(int places) {
        int terms = 1;
        for (double bits = 0; bits < places + 2; bits += Math.log(terms) / Math.log(2)) {
            terms++;
        }
        return Sum.of(1, terms, k -> Sum.term(BigInteger.ONE, product(k), 1)).scaled(places);
    }

    /** The Pilehroods' series, at over 7 bits a term. */
    static BigInteger catalan(int places) {
        Sum sum = Sum.of(
                411,
                places / 7 + 2,
                k -> Sum.term(
                        product(32 * k, k * k, 2 * k - 1),
                        product(9, 6 * k + 1, 6 * k + 1, 6 * k + 5, 6 * k + 5),
                        580 * k * k + 976 * k + 411));
        return sum.scaled(places).divide(product(450));
    }

    static BigInteger goldenRatio(int places) {
        BigInteger rootOfFive = BigIntegers.sqrt(BigIntegers.FIVE.shiftLeft(2 * places));
        return rootOfFive.add(BigInteger.ONE.shiftLeft(places)).shiftRight(1);
    }

    /**
     * Brent and McMillan: with weights {@code (n^k / k!)^2}, the mean of the harmonic numbers exceeds {@code γ + ln n}
     * by less than {@code π e^(-4n)}, and 3.6n terms reach that. A power of two for n leaves only ln 2 to find.
     */
    static BigInteger eulerGamma(int places) {
        int log2OfN = Integer.SIZE - Integer.numberOfLeadingZeros((int) ((places + 8) * Math.log(2) / 4));
        Bessel sum = Bessel.of(1, (long) (3.6 * (1L << log2OfN)) + 3, 2 * log2OfN);
        BigInteger ofDenominator = ratio(sum.denominatorSlope, sum.denominator, places);
        BigInteger ofTotal = ratio(sum.totalSlope.add(sum.denominatorSlope), sum.total.add(sum.denominator), places);
        BigInteger meanHarmonic = ofDenominator.subtract(ofTotal).shiftRight(1);
        return meanHarmonic.subtract(ln2(places).multiply(product(log2OfN)));
    }

    /** Three quarters of the sum of {@code (-1)^k k!^2 / (2^k (2k + 1)!)}, at 3 bits a term. */
    private static BigInteger ln2(int places) {
        Sum sum = Sum.of(3, places / 3 + 2, k -> Sum.term(product(-k), product(8 * k + 4), 3));
        return sum.scaled(places - 2);
    }

    /** A modest quotient to the given places, ignoring digits that cannot affect it. */
    private static BigInteger ratio(BigInteger top, BigInteger bottom, int places) {
        int excess = Math.max(0, bottom.bitLength() - places - 64);
        return top.shiftRight(excess).shiftLeft(places).divide(bottom.shiftRight(excess));
    }

    private static BigInteger product(long... factors) {
        BigInteger product = BigInteger.ONE;
        for (long factor : factors) {
            product = product.multiply(BigInteger.valueOf(factor));
        }
        return product;
    }

    /** A run of terms, each a weight times the product of all ratios so far. They sum to total / denominator. */
    private record Sum(BigInteger numerator, BigInteger denominator, BigInteger total) {

        static Sum term(BigInteger numerator, BigInteger denominator, long weight) {
            return new Sum(numerator, denominator, numerator.multiply(BigInteger.valueOf(weight)));
        }

        static Sum of(long termZero, int last, LongFunction<Sum> terms) {
            return run(0, last + 1L, k -> k == 0 ? term(BigInteger.ONE, BigInteger.ONE, termZero) : terms.apply(k));
        }

        private static Sum run(long from, long to, LongFunction<Sum> terms) {
            if (to - from == 1) {
                return terms.apply(from);
            }
            Sum left = run(from, (from + to) / 2, terms);
            Sum right = run((from + to) / 2, to, terms);
            return new Sum(
                    left.numerator.multiply(right.numerator),
                    left.denominator.multiply(right.denominator),
                    left.total.multiply(right.denominator).add(left.numerator.multiply(right.total)));
        }

        BigInteger scaled(int places) {
            return ratio(total, denominator, places);
        }
    }

    /**
     * As {@link Sum} with the ratios {@code 2^shift / (k + x)^2}, together with the derivatives at x = 0. That of a
     * term is the term times -2 times the harmonic number.
     */
    private record Bessel(
            BigInteger denominator, BigInteger denominatorSlope, BigInteger total, BigInteger totalSlope) {

        static Bessel of(long from, long to, int shift) {
            if (to - from == 1) {
                return new Bessel(
                        product(from * from), product(2 * from), BigInteger.ONE.shiftLeft(shift), BigInteger.ZERO);
            }
            long middle = (from + to) / 2;
            Bessel left = of(from, middle, shift);
            Bessel right = of(middle, to, shift);
            int leftShift = Math.toIntExact((middle - from) * shift);
            return new Bessel(
                    left.denominator.multiply(right.denominator),
                    right.slopeTimes(left.denominator, left.denominatorSlope),
                    left.total.multiply(right.denominator).add(right.total.shiftLeft(leftShift)),
                    right.slopeTimes(left.total, left.totalSlope).add(right.totalSlope.shiftLeft(leftShift)));
        }

        /** The derivative of the denominator times another factor. */
        private BigInteger slopeTimes(BigInteger factor, BigInteger factorSlope) {
            return factorSlope.multiply(denominator).add(factor.multiply(denominatorSlope));
        }
    }
}
