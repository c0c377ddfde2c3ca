package dev.extrafun.benchmarks;

import com.google.common.base.Suppliers;
import dev.extrafun.lazy.LazyOptional;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;

/** Reads a value that has been loaded. */
public class LazyGet extends Micro {

    private final LazyOptional<String> lazy = LazyOptional.loadedBy("value", () -> "done");
    private final Supplier<String> memoized = Suppliers.memoize(() -> "done");

    @Benchmark
    public String ours() {
        return lazy.get();
    }

    @Benchmark
    public String guava() {
        return memoized.get();
    }
}
