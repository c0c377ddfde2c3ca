package dev.extrafun.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.store.StoreSettings;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;

/** One codec for each Jackson on the classpath, which on Boot 3.5 is Jackson 2 alone. They must agree on everything. */
final class Codecs {

    static final List<JacksonVersion> VERSIONS = JacksonVersion.detect(List.of()) == JacksonVersion.THREE
            ? List.of(JacksonVersion.values())
            : List.of(JacksonVersion.TWO);

    /** Building a mapper takes a while, so tests share these unless they count what a codec does. */
    static final Codecs SHARED = new Codecs();

    final List<ValueCodec> all = VERSIONS.stream()
            .map(version -> new ValueCodec(version, StoreSettings.DEFAULT_MAX_VALUE_SIZE, List.of()))
            .toList();

    /** What became of a value. The JSON has single quotes. */
    record Trip<T>(String json, List<Finding> findings, List<T> copies) {

        int format() {
            return json.startsWith("format2:") ? 2 : 1;
        }

        List<String> paths() {
            return findings.stream().map(Finding::path).toList();
        }
    }

    <T> Trip<T> trip(T value) {
        return trip(value, value.getClass());
    }

    @SuppressWarnings("unchecked")
    <T> Trip<T> trip(T value, Type type) {
        List<Encoded> encoded = new ArrayList<>();
        List<T> copies = new ArrayList<>();
        for (ValueCodec codec : all) {
            assertThat(codec.checkType(type)).isEmpty();
            Encoded stored = codec.encodeChecked(value, type);
            encoded.add(stored);
            assertThat(text(stored)).as("JSON on both Jacksons").isEqualTo(text(encoded.get(0)));
            assertThat(stored.findings())
                    .as("findings on both Jacksons")
                    .hasSameElementsAs(encoded.get(0).findings());
            copies.add((T) codec.decode(stored.bytes(), type, stored.findings().isEmpty())
                    .value());
        }
        return new Trip<>(text(encoded.get(0)), encoded.get(0).findings(), copies);
    }

    /** Requires that the value comes back equal from this JSON, with nothing reported. */
    <T> Trip<T> assertEqualFrom(String json, T value) {
        Trip<T> trip = trip(value);
        assertThat(trip.findings()).isEmpty();
        assertThat(trip.json()).isEqualTo(json);
        assertThat(trip.copies()).allSatisfy(copy -> assertThat(copy).isEqualTo(value));
        return trip;
    }

    /** Restores JSON that is written with single quotes, on each Jackson. */
    List<Decoded> restore(String json, Type type) {
        return all.stream()
                .map(codec -> codec.decodeChecked(json.replace('\'', '"').getBytes(UTF_8), type))
                .toList();
    }

    private static String text(Encoded encoded) {
        return new String(encoded.bytes(), UTF_8).replace('"', '\'');
    }
}
