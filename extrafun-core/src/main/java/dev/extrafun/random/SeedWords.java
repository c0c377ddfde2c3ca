package dev.extrafun.random;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;

/** Turns each kind of seed into 32-bit words, least significant first. No message shows a seed. */
final class SeedWords {

    private static final int MAX_WORDS = 1 << 16;
    private static final int ENTROPY_WORDS = 8;

    private SeedWords() {}

    static int[] of(BigInteger seed) {
        if (seed.signum() < 0) {
            throw new IllegalArgumentException("The seed is negative; use zero or more, such as seed & Long.MAX_VALUE");
        }
        int[] key = new int[checkLength(Math.max(1, (int) ((seed.bitLength() + 31L) / 32)))];
        byte[] bytes = seed.toByteArray();
        for (int i = 0; i < Math.min(bytes.length, Integer.BYTES * key.length); i++) {
            key[i / Integer.BYTES] |= (bytes[bytes.length - 1 - i] & 0xff) << (8 * (i % Integer.BYTES));
        }
        return key;
    }

    static int[] read(Path file, int words) throws IOException {
        int length = Integer.BYTES * checkLength(words);
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(length);
        }
        if (bytes.length < length) {
            throw new EOFException(file + " has " + bytes.length + " bytes, but a key of " + words + " words takes "
                    + length + "; use a longer file or fewer words");
        }
        int[] key = new int[words];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(key);
        return key;
    }

    static int[] fromEntropy() {
        return new SecureRandom().ints(ENTROPY_WORDS).toArray();
    }

    static int checkLength(int words) {
        if (words < 1 || words > MAX_WORDS) {
            throw new IllegalArgumentException("A key of " + words + " words is not supported; use 1 to " + MAX_WORDS);
        }
        return words;
    }
}
