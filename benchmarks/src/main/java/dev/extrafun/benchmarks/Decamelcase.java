package dev.extrafun.benchmarks;

import com.google.common.base.CaseFormat;
import dev.extrafun.text.Cases;
import org.openjdk.jmh.annotations.Benchmark;

/** Converts a name of four words. */
public class Decamelcase extends Micro {

    private String name = "maximumQueueCapacityExceeded";

    @Benchmark
    public String ours() {
        return Cases.decamelcase(name);
    }

    @Benchmark
    public String guava() {
        return CaseFormat.LOWER_CAMEL.to(CaseFormat.LOWER_UNDERSCORE, name);
    }
}
