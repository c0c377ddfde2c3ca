package dev.extrafun;

import static dev.extrafun.collect.Match.by;
import static dev.extrafun.collect.Match.byIdentity;
import static dev.extrafun.collect.Match.startingAt;
import static dev.extrafun.collect.Sequences.atLeast;
import static dev.extrafun.collect.Sequences.commonType;
import static dev.extrafun.collect.Sequences.concatView;
import static dev.extrafun.collect.Sequences.extract;
import static dev.extrafun.collect.Sequences.indexOf;
import static dev.extrafun.collect.Sequences.indexed;
import static dev.extrafun.collect.Sequences.insertAfter;
import static dev.extrafun.collect.Sequences.insertBefore;
import static dev.extrafun.collect.Sequences.isIterable;
import static dev.extrafun.collect.Sequences.iterable;
import static dev.extrafun.collect.Sequences.lmap;
import static dev.extrafun.collect.Sequences.shift;
import static dev.extrafun.collect.Sequences.split;
import static dev.extrafun.collect.Sequences.unshift;
import static dev.extrafun.control.Attempts.caught;
import static dev.extrafun.control.Attempts.orDefault;
import static dev.extrafun.control.Attempts.recover;
import static dev.extrafun.control.Resources.runWith;
import static dev.extrafun.function.Functions.curry;
import static dev.extrafun.function.Functions.curryByName;
import static dev.extrafun.function.Functions.curryLast;
import static dev.extrafun.function.Functions.negate;
import static dev.extrafun.function.Signatures.hasSignature;
import static dev.extrafun.io.Directories.walk;
import static dev.extrafun.io.PathNames.isDir;
import static dev.extrafun.io.PathNames.isDirPath;
import static dev.extrafun.io.PathNames.stdPath;
import static dev.extrafun.text.Cases.decamelcase;
import static dev.extrafun.text.Cases.decamelcaseUpper;
import static dev.extrafun.text.Display.show;
import static dev.extrafun.text.Display.showEach;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.extrafun.collect.Split;
import dev.extrafun.copy.XCopy;
import dev.extrafun.function.CurriedMethod;
import dev.extrafun.function.Curry;
import dev.extrafun.function.Truth;
import dev.extrafun.io.Directories;
import dev.extrafun.value.Ident;
import dev.extrafun.value.IntOrStr;
import dev.extrafun.value.Mutable;
import dev.extrafun.value.Symbol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples from the manuals of ExtraFun.jl and Exts.jl, with the values that docs/julia.md gives. */
class JuliaExamplesTest {

    private record Wrapper(int value) {}

    private record MyStruct(int number, boolean flag) {}

    private record Immutable(int immutable, Mutable<Boolean> mutable) {}

    private static double foo(int num, double factor, boolean dofloor) {
        return dofloor ? Math.floor(num * factor) : num * factor;
    }

    private static void println(StringBuilder out, int prefix, Object value) {
        out.append("0x%X %s\n".formatted(prefix, value));
    }

    @SafeVarargs
    @SuppressWarnings("varargs")
    private static <T> List<T> listOf(T... items) {
        return new ArrayList<>(Arrays.asList(items));
    }

    @Test
    void negation() {
        assertThat(Stream.of(1, 2, 3, 4).filter(negate(x -> x % 3 == 0))).containsExactly(1, 2, 4);
    }

    @Test
    void truth() {
        assertThat(Stream.of(null, false, 0, true, 1, "").map(Truth::truthy))
                .containsExactly(false, false, false, true, true, true);
        assertThat(Stream.of(null, false).map(Truth::isAThing)).containsExactly(false, true);
    }

    @Test
    void currying() {
        Function<Double, Double> bar = curryLast(curry(JuliaExamplesTest::foo, 42), true);
        assertThat(Stream.of(0.5, 2.1).map(bar)).containsExactly(21.0, 88.0);

        CurriedMethod<Double> named = curryByName(JuliaExamplesTest.class, "foo", Map.of("num", 42, "dofloor", true))
                .returning(Double.class);
        assertThat(Stream.of(0.5, 2.1).map(named::call)).containsExactly(21.0, 88.0);
    }

    @Test
    void curryingSeveralCalls() {
        StringBuilder out = new StringBuilder();
        Curry.of(out, 0xFF42).run(JuliaExamplesTest::println, "foobar").run(JuliaExamplesTest::println, 42);
        assertThat(out).hasToString("0xFF42 foobar\n0xFF42 42\n");
    }

    @Test
    void cases() {
        assertThat(decamelcase("fooBarBaz")).isEqualTo("foo_bar_baz");
        assertThat(decamelcase("FoobarBaz")).isEqualTo("foobar_baz");
        assertThat(decamelcaseUpper("FooBarBaz")).isEqualTo("FOO_BAR_BAZ");
    }

    @Test
    void searching() {
        List<Integer> list = List.of(1, 2, 3);
        assertThat(indexOf(list, 1, by(i -> i - 2), byIdentity())).isEqualTo(2);
        assertThat(indexOf(list, 5, by(i -> i - 2), byIdentity())).isEqualTo(-1);
        assertThat(indexOf(list, 5)).isEqualTo(-1);
        assertThat(indexOf(list, 1, startingAt(2))).isEqualTo(-1);
    }

    @Test
    void iterables() {
        assertThat(isIterable(List.of())).isTrue();
        assertThat(isIterable(Symbol.of("foobar"))).isFalse();
        assertThat(isIterable(42)).isTrue();
        assertThat(indexed(42)).isEqualTo(List.of(42));
        assertThat(iterable(42)).isEqualTo(List.of(42));
    }

    @Test
    void signatures() {
        assertThat(hasSignature(ArrayList.class, "add", Integer.class)).isTrue();
        assertThat(hasSignature(MyStruct.class, "add", Integer.class)).isFalse();
    }

    @Test
    void shifting() {
        List<Integer> list = listOf(1, 2, 3);
        assertThat(shift(list)).isEqualTo(1);
        assertThat(shift(list)).isEqualTo(2);
        assertThat(list).containsExactly(3);
        assertThat(unshift(listOf(2, 3, 4), 1)).containsExactly(1, 2, 3, 4);
    }

    @Test
    void inserting() {
        List<Wrapper> gapped = Stream.of(1, 2, 3, 4, 6).map(Wrapper::new).toList();
        List<Wrapper> whole = Stream.of(1, 2, 3, 4, 5, 6).map(Wrapper::new).toList();
        assertThat(insertBefore(new ArrayList<>(gapped), new Wrapper(5), 6, by(Wrapper::value)))
                .isEqualTo(whole);
        assertThat(insertAfter(new ArrayList<>(gapped), new Wrapper(5), 4, by(Wrapper::value)))
                .isEqualTo(whole);
    }

    @Test
    void splitting() {
        assertThat(split(i -> i % 2 == 0, iterable(IntStream.rangeClosed(1, 10))))
                .isEqualTo(new Split<>(List.of(2, 4, 6, 8, 10), List.of(1, 3, 5, 7, 9)));
    }

    @Test
    void resources() {
        List<String> events = new ArrayList<>();
        Function<String, AutoCloseable> resource = name -> () -> events.add(name);
        AutoCloseable first = resource.apply("first");
        runWith(
                () -> first,
                () -> resource.apply("second"),
                () -> resource.apply("third"),
                (a, b, c) -> events.add("body"));
        assertThat(events).containsExactly("body", "third", "second", "first");
    }

    @Test
    void aMutableField() {
        Immutable value = new Immutable(42, Mutable.of(false));
        assertThat(value.mutable().get()).isFalse();
        value.mutable().set(true);
        assertThat(value).isEqualTo(new Immutable(42, Mutable.of(true)));
    }

    @Test
    void symbols() {
        Ident<Number> extract = Ident.of(Map.of("foo", 42, "bar", 69.69));
        assertThat(extract.get(Symbol.of("foo"))).isEqualTo(42);
        assertThat(extract.get(Symbol.of("bar"))).isEqualTo(69.69);
        assertThat(show(Symbol.of("Julia"))).isEqualTo(":Julia");
        assertThat(show(Symbol.of("$0 is a name."))).isEqualTo(":\"$0 is a name.\"");
    }

    @Test
    void copying() {
        XCopy<MyStruct> structs = XCopy.of(MyStruct.class);
        assertThat(structs.from(new MyStruct(0, false)).with("number", 42).copy())
                .isEqualTo(new MyStruct(42, false));
        assertThat(structs.override("number", template -> template.number() + 1).copy(new MyStruct(1, false)))
                .isEqualTo(new MyStruct(2, false));
    }

    @Test
    void attempts() {
        assertThat(orDefault(() -> Integer.parseInt("x"), 0)).isZero();
        assertThat(caught(() -> Integer.parseInt("x"))).containsInstanceOf(NumberFormatException.class);
        assertThat(caught(() -> Integer.parseInt("1"))).isEmpty();
        assertThat(recover(() -> Integer.parseInt("x"), failure -> -1)).isEqualTo(-1);
    }

    @Test
    void displaying() {
        assertThat(show(IntOrStr.class)).isEqualTo("IntOrStr = Int | Str");
        assertThat(showEach(IntOrStr.class)).isEqualTo("Int\nStr");
        assertThat(showEach("+-×÷").lines())
                .containsExactly(
                        "'+' U+002B (Sm: math symbol)",
                        "'-' U+002D (Pd: dash punctuation)",
                        "'×' U+00D7 (Sm: math symbol)",
                        "'÷' U+00F7 (Sm: math symbol)");
    }

    @Test
    void tuplesOfAMinimumLength() {
        assertThat(atLeast(2, "a", "b", "c")).containsExactly("a", "b", "c");
        assertThatIllegalArgumentException().isThrownBy(() -> atLeast(3, "a", "b"));
    }

    @Test
    void lazyMapping() {
        assertThat(lmap(x -> x * x, List.of(1, 2, 3))).containsExactly(1, 4, 9);
    }

    @Test
    void paths(@TempDir Path home) {
        assertThat(isDir(home.toString())).isTrue();
        assertThat(isDir("not/a/directory")).isFalse();
        assertThat(isDirPath("/home")).isFalse();
        assertThat(isDirPath("/home/")).isTrue();
        assertThat(stdPath("/home/user/../example.jl")).isEqualTo("/home/example.jl");
        assertThat(stdPath("Documents\\Julia\\")).isEqualTo("Documents/Julia/");
    }

    @Test
    void walking(@TempDir Path root) throws IOException {
        Path directory = Files.createDirectory(root.resolve("src"));
        Path file = Files.createFile(directory.resolve("main.jl"));
        assertThat(walk(root))
                .containsExactly(
                        new Directories.Listing(root, List.of(directory), List.of()),
                        new Directories.Listing(directory, List.of(), List.of(file)));
    }

    @Test
    void narrowingAnElementType() {
        assertThat(commonType(List.of(1, 2, 3.0))).isEqualTo(Number.class);
    }

    @Test
    void extractingByFlags() {
        List<Integer> x = listOf(1, 4, 2, 5, 3);
        assertThat(extract(x, x.stream().map(i -> i > 2).toList())).containsExactly(4, 5, 3);
        assertThat(x).containsExactly(1, 2);
    }

    @Test
    void joiningViews() {
        List<Integer> x = indexed(IntStream.rangeClosed(1, 50));
        List<Integer> joined = concatView(x.subList(1, 5), x.subList(43, 48));
        assertThat(joined).containsExactly(2, 3, 4, 5, 44, 45, 46, 47, 48);
        joined.set(4, 0);
        assertThat(x.get(43)).isZero();
    }
}
