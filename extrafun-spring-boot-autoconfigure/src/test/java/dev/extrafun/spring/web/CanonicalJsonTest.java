package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CanonicalJsonTest {

    private static final List<String> STRINGS =
            List.of("\"\"", "\" \"", "\"1\"", "\"\\\\\"", "\"\\\",\"", "\"{ü]\"", "\"null\"");
    private static final List<String> LITERALS = List.of("1", "11", "1.0", "-1e+9", "9007199254740993", "null", "true");

    private final Random random = new Random(1);

    @Test
    void twoDocumentsAreTheSameExactlyIfTheirValuesAre() {
        Map<String, Object> valuesByForm = new HashMap<>();
        for (int i = 0; i < 5_000; i++) {
            Object value = value(3);
            String form = canonical(write(value));

            assertThat(canonical(write(value))).isNotNull().isEqualTo(form);
            assertThat(valuesByForm.computeIfAbsent(form, unused -> value)).isEqualTo(value);
        }
    }

    @Test
    void theOrderOfMembersWithOneNameCounts() {
        assertThat(canonical("{\"a\":1,\"a\":2}")).isNotEqualTo(canonical("{\"a\":2,\"a\":1}"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", " ", "{", "[1,]", "[,1]", "[1 2]", "{\"a\"}", "{a:1}", "{\"a\":1,}", "\"a\\", "1 2", "{}x"})
    void malformedJsonHasNoForm(String json) {
        assertThat(canonical(json)).isNull();
    }

    @Test
    void deepNestingDoesNotOverflowTheStack() {
        assertThat(canonical("[".repeat(500) + "]".repeat(500))).isNotNull();
        assertThat(canonical("[".repeat(500_000) + "]".repeat(500_000))).isNull();
    }

    private Object value(int depth) {
        return switch (random.nextInt(depth == 0 ? 2 : 4)) {
            case 0 -> pick(STRINGS);
            case 1 -> pick(LITERALS);
            case 2 ->
                Stream.generate(() -> value(depth - 1)).limit(random.nextInt(3)).toList();
            default -> {
                Map<String, Object> members = new HashMap<>();
                for (int i = random.nextInt(4); i > 0; i--) {
                    members.put(pick(STRINGS), value(depth - 1));
                }
                yield members;
            }
        };
    }

    /** With random white space and order of members. */
    private String write(Object value) {
        Object text = value;
        if (value instanceof List<?> list) {
            text = list.stream().map(this::write).collect(joining(",", "[", "]"));
        } else if (value instanceof Map<?, ?> map) {
            List<String> members = new ArrayList<>();
            map.forEach((name, member) -> members.add(write(name) + ":" + write(member)));
            Collections.shuffle(members, random);
            text = "{" + String.join(",", members) + "}";
        }
        List<String> spaces = List.of("", " ", "\t", "\r\n");
        return pick(spaces) + text + pick(spaces);
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String canonical(String json) {
        byte[] form = CanonicalJson.of(json.getBytes(UTF_8));
        return form == null ? null : HexFormat.of().formatHex(form);
    }
}
