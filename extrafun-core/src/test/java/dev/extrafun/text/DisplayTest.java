package dev.extrafun.text;

import static dev.extrafun.text.Display.show;
import static dev.extrafun.text.Display.showCodePoint;
import static dev.extrafun.text.Display.showEach;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.extrafun.value.Symbol;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DisplayTest {

    @Test
    void showsTheContentOfContainers() {
        assertThat(show(new int[][] {{1, 2}, {}})).isEqualTo("[[1, 2], []]");
        assertThat(show(Map.of("k", Optional.of(new char[] {'a', '\''})))).isEqualTo("{\"k\"=Optional[['a', '\\'']]}");
        assertThat(show(Arrays.asList(null, Symbol.of("a_1"), Symbol.of("a b"), Path.of("x"))))
                .isEqualTo("[null, :a_1, :\"a b\", x]");
    }

    @Test
    void escapesWhatCannotBeSeen() {
        assertThat(show("a \"b\"\n\u00A0\u200B😀")).isEqualTo("\"a \\\"b\\\"\\n\\u00A0\\u200B😀\"");
        assertThat(show('\uD83D')).isEqualTo("'\\uD83D' U+D83D (Cs: surrogate)");
        assertThat(showEach("😀")).isEqualTo("'😀' U+1F600 (So: other symbol)");
    }

    @Test
    void categoriesAgreeWithTheJdksRegularExpressions() {
        Map<Integer, Integer> examples = new HashMap<>();
        IntStream.rangeClosed(0, Character.MAX_CODE_POINT).forEach(c -> examples.putIfAbsent(Character.getType(c), c));
        assertThat(examples.values())
                .hasSize(30)
                .allMatch(c -> Character.toString(c)
                        .matches("\\p{" + Category.of(c).describe().substring(0, 2) + "}"));
        assertThatIllegalArgumentException().isThrownBy(() -> showCodePoint(-1)).withMessageStartingWith("codePoint");
    }

    @Test
    void endsOnCyclesAndGreatDepth() {
        Object[] cycle = {1, null};
        cycle[1] = cycle;
        assertThat(show(cycle)).isEqualTo("[1, ...]");
        int[] twice = {1};
        assertThat(show(List.of(twice, twice))).isEqualTo("[[1], [1]]");
        Object deep = 1;
        for (int i = 0; i < 100_000; i++) {
            deep = new Object[] {deep};
        }
        assertThat(show(deep)).isEqualTo("[".repeat(100) + "..." + "]".repeat(100));
    }
}
