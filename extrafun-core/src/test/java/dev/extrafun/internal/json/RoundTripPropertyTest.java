package dev.extrafun.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** For a longer run, set {@code extrafun.test.types}, and {@code extrafun.test.seed} for other types. */
class RoundTripPropertyTest {

    private static final int TYPES = Integer.getInteger("extrafun.test.types", 150);
    private static final long SEED = Long.getLong("extrafun.test.seed", 1);

    /** Several values of a type, so that most are judged by what an earlier one has shown. */
    private static final int VALUES_PER_TYPE = 12;

    @Test
    void eachValueComesBackEqualOrIsReportedWithTheSameBytesOnBothJacksons() {
        Set<String> outcomes = new HashSet<>();
        for (int i = 0; i < TYPES; i++) {
            Generators.Generator generator = new Generators(SEED * 1_000_003 + i * 7_919L).next(i % 4);
            for (int n = 0; n < VALUES_PER_TYPE; n++) {
                Object value = generator.values().get();
                try {
                    outcomes.add(judge(value, generator.type()));
                } catch (AssertionError | RuntimeException e) {
                    throw new AssertionError(
                            "Seed " + SEED + ", type " + i + " " + generator.type() + ": " + e.getMessage(), e);
                }
            }
        }
        assertThat(outcomes).containsExactlyInAnyOrder("format 1", "format 2", "reported");
    }

    private static String judge(Object value, Type type) {
        Codecs.Trip<Object> trip = Codecs.SHARED.trip(value, type);
        if (trip.findings().isEmpty()) {
            assertThat(trip.copies()).as(trip.json()).allMatch(value::equals);
            return "format " + trip.format();
        }
        // Only these two cannot come back, and a report on an equal copy would be a false alarm.
        assertThat(type.getTypeName()).as(trip.toString()).containsAnyOf("$Converting", "$Open");
        assertThat(trip.copies()).as(trip.toString()).noneMatch(value::equals);
        return "reported";
    }
}
