package dev.extrafun.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The same for the {@code JsonNode} of each Jackson. */
abstract class JsonNodeContract {

    abstract JacksonVersion version();

    /** Returns a record whose only component is the node of a plain value, with numbers in their own classes. */
    abstract Record holding(Object plain);

    abstract Record holding(float number, byte[] bytes);

    abstract Record holdingNoNode();

    private final ValueCodec codec = new ValueCodec(version(), 1 << 20, List.of());

    @Test
    void numbersThatPlainJsonKeeps() {
        assertEqualFrom(
                "{'node':{'n':12345678901234567.10}}", holding(Map.of("n", new BigDecimal("12345678901234567.10"))));
        assertEqualFrom(
                "{'node':[0.1,2.0E23,-0.0,5,5000000000,'#a',null]}",
                holding(Arrays.asList(0.1, Double.valueOf("2e23"), -0.0, 5, 5_000_000_000L, "#a", null)));
        assertEqualFrom("{'node':null}", holding(null));
    }

    @Test
    void numbersThatNeedTheirClass() {
        assertEqualFrom("{'node':[5000000000,1.50]}", holding(List.of(5_000_000_000L, new BigDecimal("1.50"))));
        assertEqualFrom(
                "format2:{'node':['#Long 5','#BigDecimal 1.50']}", holding(List.of(5L, new BigDecimal("1.50"))));
        assertEqualFrom(
                "format2:{'node':['#BigDecimal 1.5','#String #Long 5']}",
                holding(List.of(new BigDecimal("1.5"), "#Long 5")));
        assertEqualFrom("format2:{'node':['#Float 0.1','#byte[] AQ==']}", holding(0.1f, new byte[] {1}));
        assertEqualFrom("format2:{'node':null}", holdingNoNode());
    }

    private void assertEqualFrom(String json, Record value) {
        Encoded encoded = codec.encodeChecked(value, value.getClass());

        assertThat(new String(encoded.bytes(), UTF_8).replace('"', '\'')).isEqualTo(json);
        assertThat(encoded.findings()).isEmpty();
        assertThat(codec.decode(encoded.bytes(), value.getClass(), true).value())
                .isEqualTo(value)
                .hasToString(value.toString());
    }
}
