package dev.extrafun.random;

import java.util.Arrays;
import java.util.BitSet;

/** The state of Saito and Matsumoto's dSFMT-19937. A raw draw is the bit pattern of a double in [1, 2). */
final class Dsfmt {

    /** Raw draws in a block: a ring of 191 pairs. */
    private static final int BLOCK = 382;

    /** How far ahead the second pair of a step lies. */
    private static final int AHEAD = 2 * 117;

    private static final long MASK0 = 0x000ffafffffffb3fL;
    private static final long MASK1 = 0x000ffdfffc90fffdL;
    private static final long FRACTION = (1L << 52) - 1;
    private static final long EXPONENT_OF_ONE = 0x3ffL << 52;

    private static final int SEED_WORDS = 768;
    private static final int SEED_MIDDLE = 378;
    private static final int SEED_FAR = 389;

    /** The latest block, which is also the state, oldest pair first. */
    private final long[] ring = new long[BLOCK];

    // The two words that every step carries forward; the authors call them the lung.
    private long lung0;
    private long lung1;

    private int next = BLOCK;

    Dsfmt copy() {
        Dsfmt copy = new Dsfmt();
        System.arraycopy(ring, 0, copy.ring, 0, BLOCK);
        copy.lung0 = lung0;
        copy.lung1 = lung1;
        copy.next = next;
        return copy;
    }

    long nextRaw() {
        int index = next;
        if (index >= BLOCK) {
            refill();
            index = 0;
        }
        next = index + 1;
        return ring[index];
    }

    /** The 52 random bits of a raw draw. */
    long nextFraction() {
        return nextRaw() & FRACTION;
    }

    double nextUniform() {
        return Double.longBitsToDouble(nextRaw()) - 1;
    }

    /** Two raw draws of one block; a last single one is dropped. */
    long nextLong() {
        if (next == BLOCK - 1) {
            next = BLOCK;
        }
        return (nextRaw() << 32) ^ nextRaw();
    }

    private void refill() {
        steps(0, BLOCK - AHEAD, AHEAD);
        steps(BLOCK - AHEAD, BLOCK, AHEAD - BLOCK);
    }

    /** Replaces the pairs in a stretch of the ring, each with the help of the pair {@code offset} words away. */
    private void steps(int from, int to, int offset) {
        long[] words = ring;
        long l0 = lung0;
        long l1 = lung1;
        for (int i = from; i < to; i += 2) {
            long a0 = words[i];
            long a1 = words[i + 1];
            long swapped0 = Long.rotateLeft(l0, 32);
            l0 = (a0 << 19) ^ words[i + offset] ^ Long.rotateLeft(l1, 32);
            l1 = (a1 << 19) ^ words[i + offset + 1] ^ swapped0;
            words[i] = (l0 >>> 12) ^ (l0 & MASK0) ^ a0;
            words[i + 1] = (l1 >>> 12) ^ (l1 & MASK1) ^ a1;
        }
        lung0 = l0;
        lung1 = l1;
    }

    /** Applies a polynomial in the step function to the state, and drops the rest of the block. */
    void jump(BitSet polynomial) {
        Dsfmt walker = copy();
        Arrays.fill(ring, 0);
        lung0 = 0;
        lung1 = 0;
        next = BLOCK;
        for (int degree = 0; degree < polynomial.length(); degree++) {
            int oldest = (2 * degree) % BLOCK;
            if (polynomial.get(degree)) {
                xor(walker, oldest);
            }
            walker.steps(oldest, oldest + 2, oldest + AHEAD < BLOCK ? AHEAD : AHEAD - BLOCK);
        }
    }

    private void xor(Dsfmt other, int oldest) {
        int untilWrap = BLOCK - oldest;
        for (int i = 0; i < untilWrap; i++) {
            ring[i] ^= other.ring[oldest + i];
        }
        for (int i = 0; i < oldest; i++) {
            ring[untilWrap + i] ^= other.ring[i];
        }
        lung0 ^= other.lung0;
        lung1 ^= other.lung1;
    }

    void seed(int[] key) {
        int[] words = spread(key);
        for (int i = 0; i < BLOCK; i++) {
            ring[i] = (join(words, i) & FRACTION) | EXPONENT_OF_ONE;
        }
        lung0 = join(words, BLOCK);
        lung1 = join(words, BLOCK + 1);
        // Odd parity of these bits certifies the full period.
        int ones = Long.bitCount((lung0 ^ 0x90014964b32f4329L) & 0x3d84e1ac0dc82880L) + (int) (lung1 & 1);
        if (ones % 2 == 0) {
            lung1 ^= 1;
        }
        next = BLOCK;
    }

    private static long join(int[] words, int index) {
        return Integer.toUnsignedLong(words[2 * index]) | ((long) words[2 * index + 1] << 32);
    }

    private static int[] spread(int[] key) {
        int[] words = new int[SEED_WORDS];
        Arrays.fill(words, 0x8b8b8b8b);
        int count = Math.max(key.length + 1, SEED_WORDS);
        for (int i = 0; i < count; i++) {
            int here = i % SEED_WORDS;
            int middle = (here + SEED_MIDDLE) % SEED_WORDS;
            int mixed = scramble(words[here] ^ words[middle] ^ words[before(here)]) * 1_664_525;
            words[middle] += mixed;
            mixed += i == 0 ? key.length : here + (i <= key.length ? key[i - 1] : 0);
            words[(here + SEED_FAR) % SEED_WORDS] += mixed;
            words[here] = mixed;
        }
        for (int i = count; i < count + SEED_WORDS; i++) {
            int here = i % SEED_WORDS;
            int middle = (here + SEED_MIDDLE) % SEED_WORDS;
            int mixed = scramble(words[here] + words[middle] + words[before(here)]) * 1_566_083_941;
            words[middle] ^= mixed;
            mixed -= here;
            words[(here + SEED_FAR) % SEED_WORDS] ^= mixed;
            words[here] = mixed;
        }
        return words;
    }

    private static int before(int index) {
        return (index + SEED_WORDS - 1) % SEED_WORDS;
    }

    private static int scramble(int x) {
        return x ^ (x >>> 27);
    }
}
