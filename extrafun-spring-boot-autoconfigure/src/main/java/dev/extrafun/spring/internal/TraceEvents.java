package dev.extrafun.spring.internal;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Adds events to the thread's current observation, which a tracer shows on its span. No span of our own is opened. */
public final class TraceEvents {

    /** Looked up at the first event, since an observation handler may itself depend on an annotated bean. */
    private final SingletonSupplier<ObservationRegistry> registry;

    private TraceEvents(ListableBeanFactory beans) {
        registry = SingletonSupplier.of(
                () -> beans.getBeanProvider(ObservationRegistry.class).getIfUnique(() -> ObservationRegistry.NOOP));
    }

    /** Returns null for an application that observes nothing, so that its calls need not pay for events. */
    public static @Nullable TraceEvents of(ListableBeanFactory beans) {
        boolean observes =
                ClassUtils.isPresent("io.micrometer.observation.Observation", TraceEvents.class.getClassLoader())
                        && beans.getBeanNamesForType(ObservationRegistry.class, true, false).length > 0;
        return observes ? new TraceEvents(beans) : null;
    }

    /** Notes that the once called {@code name} answered with an earlier result. */
    public void replayed(String name) {
        Observation observation = current();
        if (observation != null) {
            observation.event(Observation.Event.of("extrafun.replayed", name + " replayed"));
        }
    }

    /** Returns what notes, on the observation that is current now, that the method called {@code name} has expired. */
    public Runnable expiryOf(String name) {
        Observation observation = current();
        return observation == null
                ? () -> {}
                : () -> observation.event(Observation.Event.of("extrafun.expired", name + " expired"));
    }

    private @Nullable Observation current() {
        return registry.obtain().getCurrentObservation();
    }
}
