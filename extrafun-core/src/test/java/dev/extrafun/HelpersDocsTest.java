package dev.extrafun;

import static dev.extrafun.collect.Match.by;
import static dev.extrafun.collect.Match.startingAt;
import static dev.extrafun.collect.Sequences.extract;
import static dev.extrafun.collect.Sequences.indexOf;
import static dev.extrafun.collect.Sequences.insertBefore;
import static dev.extrafun.collect.Sequences.iterable;
import static dev.extrafun.collect.Sequences.split;
import static dev.extrafun.control.Attempts.orDefault;
import static dev.extrafun.control.Resources.with;
import static dev.extrafun.function.Functions.curry;
import static dev.extrafun.function.Functions.curryLast;
import static dev.extrafun.function.Functions.negate;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.collect.Split;
import dev.extrafun.copy.XCopy;
import dev.extrafun.io.Directories;
import dev.extrafun.io.Texts;
import dev.extrafun.value.Ident;
import dev.extrafun.value.Symbol;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples in docs/helpers.md. */
class HelpersDocsTest {

    @Test
    void copies() {
        record Point(int x, int y, String label) {}

        XCopy<Point> points = XCopy.of(Point.class);
        Point p = new Point(1, 2, "a");

        Point moved = points.from(p).with("x", 42).with(Point::label, "b").copy(); // (42, 2, b)
        Point next = points.override("x", template -> template.x() + 1).copy(p); // (2, 2, a)

        BiFunction<Point, Integer, Point> withY = points.wither(Point::y);
        Point raised = withY.apply(p, 9); // (1, 9, a)

        XCopy<Point> marked = points.construct(
                (template, fields) -> new Point(fields.get(Point::x), fields.get(Point::y), template.label() + "'"));
        Point prime = marked.copy(p); // (1, 2, a')

        assertThat(List.of(moved, next, raised, prime))
                .containsExactly(
                        new Point(42, 2, "b"), new Point(2, 2, "a"), new Point(1, 9, "a"), new Point(1, 2, "a'"));
    }

    @Test
    void sequences() {
        List<String> steps = new ArrayList<>(List.of("build", "test", "ship"));

        int index = indexOf(steps, 4, by(String::length), startingAt(2)); // 2
        insertBefore(steps, "sign", "ship"); // build, test, sign, ship
        Split<String> halves = split(step -> step.startsWith("s"), steps); // sign, ship and build, test
        List<String> removed = extract(steps, step -> step.contains("t")); // test

        assertThat(index).isEqualTo(2);
        assertThat(halves).isEqualTo(new Split<>(List.of("sign", "ship"), List.of("build", "test")));
        assertThat(removed).containsExactly("test");
        assertThat(steps).containsExactly("build", "sign", "ship");
    }

    @Test
    void functions() {
        Function<Integer, Integer> atLeastZero = curry(Math::max, 0);
        int clamped = atLeastZero.apply(-5); // 0

        List<String> doubled = Stream.of("a", "", "b")
                .filter(negate(String::isEmpty))
                .map(curryLast(String::repeat, 2))
                .toList(); // aa, bb

        assertThat(clamped).isZero();
        assertThat(doubled).containsExactly("aa", "bb");
    }

    @Test
    void attempts() {
        int port = orDefault(() -> Integer.parseInt("eighty"), 8080); // 8080

        assertThat(port).isEqualTo(8080);
    }

    @Test
    void resources(@TempDir Path directory) throws IOException {
        List<Path> files = List.of(
                Files.writeString(directory.resolve("a"), "1\n2\n"), Files.writeString(directory.resolve("b"), "3\n"));

        long lines = with(
                files,
                Files::newBufferedReader,
                readers -> readers.stream().flatMap(BufferedReader::lines).count());

        assertThat(lines).isEqualTo(3);
    }

    @Test
    void values() {
        Ident<IntBinaryOperator> operators = Ident.of(Map.of("sum", Integer::sum, "max", Math::max));
        int three = operators.get(Symbol.of("sum")).applyAsInt(1, 2);

        assertThat(three).isEqualTo(3);
    }

    @Test
    void files(@TempDir Path root) throws IOException {
        Files.writeString(Files.createDirectory(root.resolve("notes")).resolve("a.txt"), "\uFEFFcafé", UTF_16LE);

        List<String> texts = new ArrayList<>();
        for (Directories.Listing listing : iterable(Directories.walk(root))) {
            for (Path file : listing.files()) {
                texts.add(Texts.read(file));
            }
        }

        assertThat(texts).containsExactly("café");
    }
}
