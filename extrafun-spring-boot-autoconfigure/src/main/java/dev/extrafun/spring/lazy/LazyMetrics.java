package dev.extrafun.spring.lazy;

import dev.extrafun.lazy.LoaderStats;
import dev.extrafun.lazy.OptionalResolver;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The meter {@code extrafun.optionals.loads}, tagged by loader id and never by key. */
final class LazyMetrics implements MeterBinder {

    private final OptionalResolver resolver;

    LazyMetrics(OptionalResolver resolver) {
        this.resolver = resolver;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        List<LoaderStats> loaders = resolver.stats();
        for (int i = 0; i < loaders.size(); i++) {
            count(registry, i, "succeeded", LoaderStats::loads);
            count(registry, i, "failed", LoaderStats::failures);
        }
    }

    private void count(MeterRegistry registry, int index, String outcome, ToDoubleFunction<LoaderStats> count) {
        FunctionCounter.builder(
                        "extrafun.optionals.loads",
                        resolver,
                        it -> count.applyAsDouble(it.stats().get(index)))
                .description("Loads of a lazy value")
                .tags("id", resolver.stats().get(index).id(), "outcome", outcome)
                .register(registry);
    }
}
