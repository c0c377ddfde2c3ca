package dev.extrafun.benchmarks;

import dev.extrafun.random.MersenneTwister;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.openjdk.jmh.annotations.Benchmark;

/** Draws one double. */
public class NextDouble extends Micro {

    private final MersenneTwister twister = new MersenneTwister(1);
    private final UniformRandomProvider commons = RandomSource.MT.create(1L);

    @Benchmark
    public double ours() {
        return twister.nextDouble();
    }

    @Benchmark
    public double commonsRng() {
        return commons.nextDouble();
    }
}
