package dev.extrafun.spring.state;

import dev.extrafun.state.StateStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;

/** The meters {@code extrafun.state.*}, tagged with the state's name, of which there is one per bean. */
final class StateMetrics implements MeterBinder {

    private final PersistedBeans beans;

    StateMetrics(PersistedBeans beans) {
        this.beans = beans;
    }

    @Override
    public void bindTo(MeterRegistry meters) {
        beans.forEachState(name -> {
            count(meters, name, "stores", "Snapshots written", StateStatus::stores);
            count(meters, name, "failures", "Attempts to store that failed", StateStatus::failures);
            count(meters, name, "conflicts", "Stores that met another writer's snapshot", StateStatus::conflicts);
            TimeGauge.builder(
                            "extrafun.state.age",
                            beans,
                            TimeUnit.MILLISECONDS,
                            reading(name, state -> ageInMillis(state, meters)))
                    .description("Time since the last snapshot was written")
                    .tag("name", name)
                    .register(meters);
        });
    }

    private void count(
            MeterRegistry meters, String name, String meter, String description, ToDoubleFunction<StateStatus> value) {
        FunctionCounter.builder("extrafun.state." + meter, beans, reading(name, value))
                .description(description)
                .tag("name", name)
                .register(meters);
    }

    private static ToDoubleFunction<PersistedBeans> reading(String name, ToDoubleFunction<StateStatus> value) {
        return beans -> beans.registry().status().stream()
                .filter(state -> state.name().equals(name))
                .mapToDouble(value)
                .findFirst()
                .orElse(Double.NaN);
    }

    // Another host may have written the snapshot, on a clock that is ahead.
    private static double ageInMillis(StateStatus state, MeterRegistry meters) {
        Instant storedAt = state.storedAt();
        return storedAt == null
                ? Double.NaN
                : (double) Math.max(0, meters.config().clock().wallTime() - storedAt.toEpochMilli());
    }
}
