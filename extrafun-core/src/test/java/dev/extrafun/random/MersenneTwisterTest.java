package dev.extrafun.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MersenneTwisterTest {

    @Test
    void matchesTheReferenceStreams() {
        List<String> rows = Tables.lines("draws.tsv");
        assertThat(rows).hasSize(120);
        for (String row : rows) {
            String[] cells = row.split("\t", -1);
            MersenneTwister random = new MersenneTwister(Long.parseLong(cells[0]));
            if (cells[1].equals("uniform-after-jump")) {
                random.jump();
            }
            DoubleSupplier draw = switch (cells[1]) {
                case "normal" -> random::nextGaussian;
                case "exponential" -> random::nextExponential;
                default -> random::nextDouble;
            };
            assertThat(DoubleStream.generate(draw)
                            .skip(Long.parseLong(cells[2]))
                            .findFirst())
                    .as(row)
                    .hasValue(Double.parseDouble(cells[3]));
        }
    }

    @Test
    void bitsComeFromLongsLowestFirst() {
        BitSet bits = new MersenneTwister(1234).nextBits(10);
        MersenneTwister longs = new MersenneTwister(1234);

        assertThat(IntStream.range(0, 10).map(i -> bits.get(i) ? 1 : 0)).containsExactly(1, 1, 1, 0, 1, 0, 0, 1, 0, 1);
        assertThat(bits.length()).isEqualTo(10);
        assertThat(new MersenneTwister(1234).nextBits(128).toLongArray())
                .containsExactly(longs.nextLong(), longs.nextLong());
        assertThat(longs.nextBits(0).isEmpty()).isTrue();
    }

    @Test
    void aLongTakesTwoDrawsOfOneBlock() {
        long[] raw = new MersenneTwister(5)
                .doubles(384)
                .mapToLong(x -> Double.doubleToLongBits(x + 1))
                .toArray();
        for (int used : new int[] {0, 380, 381, 382}) {
            MersenneTwister random = new MersenneTwister(5);
            random.fill(new double[used]);
            int first = used == 381 ? 382 : used;

            assertThat(random.nextLong()).isEqualTo((raw[first] << 32) ^ raw[first + 1]);
        }
    }

    @Test
    void everyKindOfSeedGivesTheStreamOfItsWords(@TempDir Path directory) throws IOException {
        Path file = Files.write(
                directory.resolve("seed"), new byte[] {5, 0, 0, -128, 0, 1, 0, 0, 3, 0, 0, 0, 4, 0, 0, 0, 9});
        long seed = (1L << 40) + (1L << 31) + 5;
        int[] twoWords = {0x8000_0005, 256};
        List<Double> expected = sample(new MersenneTwister(twoWords));
        List<Double> ofFourWords = sample(new MersenneTwister(new int[] {0x8000_0005, 256, 3, 4}));

        assertThat(sample(new MersenneTwister(seed))).isEqualTo(expected);
        assertThat(sample(new MersenneTwister(BigInteger.valueOf(seed)))).isEqualTo(expected);
        assertThat(sample(new MersenneTwister(file, 2))).isEqualTo(expected);
        assertThat(sample(new MersenneTwister(file))).isEqualTo(ofFourWords).isNotEqualTo(expected);
        assertThat(sample(new MersenneTwister(new BigInteger("4000000030000010080000005", 16))))
                .isEqualTo(ofFourWords);
        assertThat(sample(new MersenneTwister(0xffff_ffffL))).isEqualTo(sample(new MersenneTwister(new int[] {-1})));

        MersenneTwister random = new MersenneTwister();
        random.reseed(seed);
        assertThat(sample(random)).isEqualTo(expected);
        random.reseed(file);
        assertThat(sample(random)).isEqualTo(ofFourWords);
        random.reseed();
        assertThat(sample(random)).isNotIn(expected, ofFourWords, sample(new MersenneTwister()));
    }

    @Test
    void everyWordOfALongKeyCounts() {
        int[] key = new int[2_000];
        List<Double> before = sample(new MersenneTwister(key));
        key[1_999] = 1;

        assertThat(sample(new MersenneTwister(key))).doesNotContainAnyElementsOf(before);
    }

    @Test
    void aRefusedSeedChangesNothing(@TempDir Path directory) throws IOException {
        Path shortFile = Files.write(directory.resolve("short"), new byte[15]);
        MersenneTwister random = new MersenneTwister(1);

        assertThatIllegalArgumentException().isThrownBy(() -> random.reseed(-1)).withMessageContaining("negative");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> random.reseed(new int[0]))
                .withMessageContaining("1 to 65536");
        assertThatIllegalArgumentException().isThrownBy(() -> random.reseed(shortFile, Integer.MAX_VALUE));
        assertThatThrownBy(() -> random.reseed(shortFile))
                .isInstanceOf(EOFException.class)
                .hasMessageContaining("has 15 bytes, but a key of 4 words takes 16");
        assertThatThrownBy(() -> random.reseed(directory.resolve("absent"))).isInstanceOf(NoSuchFileException.class);
        assertThat(sample(random)).isEqualTo(sample(new MersenneTwister(1)));
    }

    @Test
    void aCopyContinuesOnItsOwn() {
        MersenneTwister random = new MersenneTwister(2);
        random.fill(new double[380]);
        MersenneTwister copy = random.copy();

        assertThat(sample(copy)).isEqualTo(sample(random));
    }

    @Test
    void aJumpDropsTheRestOfTheBlockAndCommutesWithDrawing() {
        MersenneTwister drawsFirst = new MersenneTwister(3);
        drawsFirst.fill(new double[1]);
        drawsFirst.jump();
        MersenneTwister jumpsFirst = new MersenneTwister(3);
        jumpsFirst.jump();
        jumpsFirst.fill(new double[382]);

        assertThat(sample(drawsFirst)).isEqualTo(sample(jumpsFirst));
    }

    @Test
    void jumpsStartWithACopy() {
        assertThat(new MersenneTwister(1234).jumps(2).map(RandomGenerator::nextDouble))
                .containsExactly(0.5908446386657102, 0.10635673686586467);
    }

    private static List<Double> sample(MersenneTwister random) {
        return random.doubles(5).boxed().toList();
    }
}
