package dev.extrafun.spring.once;

import dev.extrafun.once.OnceCounts;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToLongFunction;

/** The meters {@code extrafun.once.*}, tagged by name. Past a limit, further names share one tag. */
final class OnceMetrics implements MeterBinder {

    static final int MAX_NAMES = 200;
    static final String OTHER = "(other)";
    private static final int MAX_NAME_LENGTH = 500;

    private final OnceRunner runner;

    OnceMetrics(OnceRunner runner) {
        this.runner = runner;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        AtomicInteger named = new AtomicInteger();
        Queue<OnceOperation<?>> others = new ConcurrentLinkedQueue<>();
        runner.watch(operation -> {
            String name = operation.name();
            if (name.length() <= MAX_NAME_LENGTH && !name.equals(OTHER) && named.incrementAndGet() <= MAX_NAMES) {
                register(registry, name, List.of(operation));
            } else {
                others.add(operation);
                register(registry, OTHER, others);
            }
        });
    }

    private void register(MeterRegistry registry, String name, Collection<OnceOperation<?>> operations) {
        for (Count count : Count.values()) {
            // The registry holds this object weakly, and the function strongly.
            FunctionCounter.builder(count.meter, runner, unused -> count.sum(operations))
                    .description(count.description)
                    .tag("name", name)
                    .register(registry);
        }
    }

    @SuppressWarnings("ImmutableEnumChecker") // The functions are accessors, without state.
    private enum Count {
        RUNS("extrafun.once.runs", "Bodies started", OnceCounts::runs),
        REPLAYS("extrafun.once.replays", "Calls answered with an earlier result", OnceCounts::replays),
        WAITS("extrafun.once.waits", "Calls that found their key held by another", OnceCounts::waits),
        MISMATCHES("extrafun.once.mismatches", "Calls refused for their fingerprint", OnceCounts::mismatches);

        private final String meter;
        private final String description;
        private final ToLongFunction<OnceCounts> value;

        Count(String meter, String description, ToLongFunction<OnceCounts> value) {
            this.meter = meter;
            this.description = description;
            this.value = value;
        }

        double sum(Collection<OnceOperation<?>> operations) {
            return (double) operations.stream()
                    .map(OnceOperation::counts)
                    .mapToLong(value)
                    .sum();
        }
    }
}
