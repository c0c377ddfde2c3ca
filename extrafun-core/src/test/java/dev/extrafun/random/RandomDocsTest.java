package dev.extrafun.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/** Runs the examples of docs/random.md. */
class RandomDocsTest {

    @Test
    void drawing() {
        MersenneTwister random = new MersenneTwister(1234);
        double first = random.nextDouble(); // 0.5908446386657102, as in Julia 0.6
        String side = random.pick(List.of("heads", "tails"));
        double[] noise = new double[1000];
        random.fillGaussian(noise);

        assertThat(first).isEqualTo(0.5908446386657102);
        assertThat(side).isIn("heads", "tails");
        assertThat(noise).doesNotHaveDuplicates();
    }

    @Test
    void oneStreamPerThread() {
        List<RandomGenerator> streams = new MersenneTwister(1234).jumps(4).toList();

        assertThat(streams).map(RandomGenerator::nextDouble).hasSize(4).doesNotHaveDuplicates();
    }
}
