package dev.extrafun.random;

import dev.extrafun.number.BigFloat;
import dev.extrafun.number.Float16;
import dev.extrafun.number.FloatContext;
import dev.extrafun.number.Int128;
import dev.extrafun.number.UInt128;
import java.io.IOException;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The generator of Julia 0.6: dSFMT-19937, by Mutsuo Saito and Makoto Matsumoto.
 *
 * <p>For the same seed, {@link #nextDouble()}, {@link #nextGaussian()}, {@link #nextExponential()}, {@link #jump()} and
 * {@link #nextBits} up to 64 match Julia. Every method declared here gives the same values on every JVM, and a fill
 * equals repeated single draws.
 *
 * <p>It is not thread-safe: give each thread one of {@link #jumps()}. Its output is predictable, so never use it for
 * secrets.
 */
public final class MersenneTwister implements RandomGenerator.JumpableGenerator {

    private static final int FILE_WORDS = 4;

    private final Dsfmt state;

    /** Seeds from the system's entropy. */
    public MersenneTwister() {
        this(SeedWords.fromEntropy());
    }

    /** Seeds from a number, which must not be negative. */
    public MersenneTwister(long seed) {
        this(BigInteger.valueOf(seed));
    }

    /** Seeds from a number, which must not be negative. One that fits a {@code long} gives the same stream as that. */
    public MersenneTwister(BigInteger seed) {
        this(SeedWords.of(seed));
    }

    /** Seeds from 1 to 65,536 unsigned words, which are those of a number with the least significant first. */
    public MersenneTwister(int[] key) {
        this(new Dsfmt());
        reseed(key);
    }

    /** Seeds from the first 16 bytes of a file. */
    public MersenneTwister(Path file) throws IOException {
        this(file, FILE_WORDS);
    }

    /** Seeds from the first little-endian 32-bit words of a file; {@link java.io.EOFException} if it is too short. */
    public MersenneTwister(Path file, int words) throws IOException {
        this(SeedWords.read(file, words));
    }

    private MersenneTwister(Dsfmt state) {
        this.state = state;
    }

    /** Starts again from the system's entropy. */
    public void reseed() {
        reseed(SeedWords.fromEntropy());
    }

    /** Starts again as a new generator would. Here and in the other forms, a refused seed changes nothing. */
    public void reseed(long seed) {
        reseed(BigInteger.valueOf(seed));
    }

    /** Starts again as a new generator would. */
    public void reseed(BigInteger seed) {
        reseed(SeedWords.of(seed));
    }

    /** Starts again as a new generator would. */
    public void reseed(int[] key) {
        SeedWords.checkLength(key.length);
        state.seed(key);
    }

    /** Starts again as a new generator would. */
    public void reseed(Path file) throws IOException {
        reseed(file, FILE_WORDS);
    }

    /** Starts again as a new generator would. */
    public void reseed(Path file, int words) throws IOException {
        reseed(SeedWords.read(file, words));
    }

    @Override
    public MersenneTwister copy() {
        return new MersenneTwister(state.copy());
    }

    /** Drops the rest of the current block of 382 doubles, and moves 10^20 steps of two doubles each. */
    @Override
    public void jump() {
        state.jump(JumpPolynomial.COEFFICIENTS);
    }

    @Override
    public double jumpDistance() {
        return JumpPolynomial.STEPS;
    }

    @Override
    public MersenneTwister copyAndJump() {
        MersenneTwister copy = copy();
        jump();
        return copy;
    }

    /** A multiple of 2^-52 in [0, 1). */
    @Override
    public double nextDouble() {
        return state.nextUniform();
    }

    /** A multiple of 2^-23 in [0, 1). */
    @Override
    public float nextFloat() {
        return (nextInt() & 0x7f_ffff) * 0x1p-23f;
    }

    /** A multiple of 2^-10 in [0, 1). */
    public Float16 nextFloat16() {
        return Float16.of(FloatContext.FLOAT16.uniform(this));
    }

    /** As {@link #nextBigFloat(int)}, at the default precision. */
    public BigFloat nextBigFloat() {
        return nextBigFloat(BigFloat.defaultPrecision());
    }

    /** A multiple of {@code 2^-bits} in [0, 1), at that precision. */
    public BigFloat nextBigFloat(int bits) {
        // Refuses a bad precision before anything is drawn.
        int precision = BigFloat.of(0, bits, RoundingMode.UNNECESSARY).precision();
        return BigFloat.of(nextNatural(precision), precision, RoundingMode.UNNECESSARY)
                .scalb(-precision);
    }

    /** A point of the unit square, real part first. */
    public Complex nextComplex() {
        return Complex.ofCartesian(nextDouble(), nextDouble());
    }

    @Override
    public double nextGaussian() {
        return Ziggurat.normal(state);
    }

    /** Scales and shifts {@link #nextGaussian()}; the interface's default would use another algorithm. */
    @Override
    public double nextGaussian(double mean, double stddev) {
        if (!(stddev >= 0)) {
            throw new IllegalArgumentException("The standard deviation is " + stddev + "; use zero or more");
        }
        return mean + stddev * nextGaussian();
    }

    @Override
    public double nextExponential() {
        return Ziggurat.exponential(state);
    }

    @Override
    public boolean nextBoolean() {
        return (nextInt() & 1) != 0;
    }

    @Override
    public int nextInt() {
        return (int) state.nextRaw();
    }

    @Override
    public int nextInt(int bound) {
        return nextInt(0, bound);
    }

    @Override
    public int nextInt(int origin, int bound) {
        return (int) nextLong(origin, bound);
    }

    @Override
    public long nextLong() {
        return state.nextLong();
    }

    @Override
    public long nextLong(long bound) {
        return nextLong(0, bound);
    }

    @Override
    public long nextLong(long origin, long bound) {
        if (origin >= bound) {
            throw emptyInterval(origin + " to " + bound);
        }
        long highest = bound - origin - 1;
        long mask = highest == 0 ? 0 : -1L >>> Long.numberOfLeadingZeros(highest);
        while (true) {
            long offset = ((mask >>> 52) == 0 ? state.nextRaw() : nextLong()) & mask;
            if (Long.compareUnsigned(offset, highest) <= 0) {
                return origin + offset;
            }
        }
    }

    /** Any of the 2^128 values. */
    public Int128 nextInt128() {
        return Int128.fromBits(nextLong(), nextLong());
    }

    /** Any of the 2^128 values. */
    public UInt128 nextUInt128() {
        return nextInt128().unsigned();
    }

    /** An integer from {@code origin} up to, but not including, {@code bound}. */
    public BigInteger nextBigInteger(BigInteger origin, BigInteger bound) {
        BigInteger highest = bound.subtract(origin).subtract(BigInteger.ONE);
        if (highest.signum() < 0) {
            throw emptyInterval("the origin to the bound");
        }
        while (true) {
            BigInteger offset = nextNatural(highest.bitLength());
            if (offset.compareTo(highest) <= 0) {
                return origin.add(offset);
            }
        }
    }

    /** Random bits at the indices below {@code count}, taken from successive longs, lowest bit first. */
    public BitSet nextBits(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("Cannot draw " + count + " bits; ask for zero or more");
        }
        long[] words = new long[(count + 63) >>> 6];
        fill(words);
        if (count > 0) {
            words[words.length - 1] &= -1L >>> -count;
        }
        return BitSet.valueOf(words);
    }

    /** One element of a list that is not empty, each with the same chance. */
    public <T extends @Nullable Object> T pick(List<? extends T> choices) {
        if (choices.isEmpty()) {
            throw new IllegalArgumentException("Cannot pick from an empty list; pass at least one choice");
        }
        return choices.get(nextInt(choices.size()));
    }

    /** Fills the array with {@link #pick}. */
    public <T extends @Nullable Object> void fill(T[] target, List<? extends T> choices) {
        Arrays.setAll(target, i -> pick(choices));
    }

    /** Fills the array with {@link #nextDouble()}. */
    public void fill(double[] target) {
        Arrays.setAll(target, i -> nextDouble());
    }

    /** Fills the array with {@link #nextFloat()}. */
    public void fill(float[] target) {
        for (int i = 0; i < target.length; i++) {
            target[i] = nextFloat();
        }
    }

    /** Fills the array with {@link #nextLong()}. */
    public void fill(long[] target) {
        Arrays.setAll(target, i -> nextLong());
    }

    /** Fills the array with {@link #nextInt()}. */
    public void fill(int[] target) {
        Arrays.setAll(target, i -> nextInt());
    }

    /** Fills the array with {@link #nextBoolean()}. */
    public void fill(boolean[] target) {
        for (int i = 0; i < target.length; i++) {
            target[i] = nextBoolean();
        }
    }

    /** Fills the array with {@link #nextGaussian()}. */
    public void fillGaussian(double[] target) {
        Arrays.setAll(target, i -> nextGaussian());
    }

    /** Fills the array with {@link #nextExponential()}. */
    public void fillExponential(double[] target) {
        Arrays.setAll(target, i -> nextExponential());
    }

    private BigInteger nextNatural(int bits) {
        int words = (bits + 63) >>> 6;
        ByteBuffer bytes = ByteBuffer.allocate(words * Long.BYTES);
        for (int i = 0; i < words; i++) {
            bytes.putLong(nextLong());
        }
        return new BigInteger(1, bytes.array()).shiftRight(-bits & 63);
    }

    private static IllegalArgumentException emptyInterval(String interval) {
        return new IllegalArgumentException("No value lies from " + interval + "; the bound must be above the origin");
    }
}
