package dev.extrafun.function;

import static dev.extrafun.function.Functions.curry;
import static dev.extrafun.function.Functions.curryLast;
import static dev.extrafun.function.Functions.negate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

class FunctionsTest {

    private static String two(String a, int b) {
        return a + b;
    }

    private static String three(String a, int b, char c) {
        return a + b + c;
    }

    private static String four(String a, int b, char c, boolean d) {
        return a + b + c + d;
    }

    @Test
    void negatesPredicatesOfEachArity() {
        assertThat(Stream.of("", "a").filter(negate(String::isEmpty))).containsExactly("a");
        assertThat(negate(String::equalsIgnoreCase).test("a", "A")).isFalse();
        TriPredicate<Integer, Integer, Integer> unordered = negate((a, b, c) -> a < b && b < c);
        assertThat(unordered.test(1, 2, 3)).isFalse();
        assertThat(unordered.test(1, 3, 2)).isTrue();
    }

    @Test
    void curryBindsLeadingArguments() {
        assertThat(curry(String::length, "abc").get()).isEqualTo(3);
        assertThat(List.of(
                        curry(FunctionsTest::two, "a").apply(1),
                        curry(FunctionsTest::two, "a", 1).get()))
                .containsOnly("a1");
        assertThat(List.of(
                        curry(FunctionsTest::three, "a").apply(1, 'c'),
                        curry(FunctionsTest::three, "a", 1).apply('c'),
                        curry(FunctionsTest::three, "a", 1, 'c').get()))
                .containsOnly("a1c");
        assertThat(List.of(
                        curry(FunctionsTest::four, "a").apply(1, 'c', true),
                        curry(FunctionsTest::four, "a", 1).apply('c', true),
                        curry(FunctionsTest::four, "a", 1, 'c').apply(true),
                        curry(FunctionsTest::four, "a", 1, 'c', true).get()))
                .containsOnly("a1ctrue");
    }

    @Test
    void curryLastBindsTrailingArguments() {
        assertThat(curryLast(FunctionsTest::two, 1).apply("a")).isEqualTo("a1");
        assertThat(List.of(
                        curryLast(FunctionsTest::three, 'c').apply("a", 1),
                        curryLast(FunctionsTest::three, 1, 'c').apply("a")))
                .containsOnly("a1c");
        assertThat(List.of(
                        curryLast(FunctionsTest::four, true).apply("a", 1, 'c'),
                        curryLast(FunctionsTest::four, 'c', true).apply("a", 1),
                        curryLast(FunctionsTest::four, 1, 'c', true).apply("a")))
                .containsOnly("a1ctrue");
    }

    @Test
    void curryTakesAnOverloadedMethod() {
        Function<Integer, Integer> atLeastZero = curry(Math::max, 0);
        assertThat(atLeastZero.apply(-5)).isZero();
    }

    @Test
    void aNullFunctionIsRefusedAtOnce() {
        assertThatNullPointerException()
                .isThrownBy(() -> negate((Predicate<String>) null))
                .withMessage("predicate");
        assertThatNullPointerException()
                .isThrownBy(() -> curry((Function<String, String>) null, "a"))
                .withMessage("function");
    }

    @Test
    void boundArgumentsServeSeveralFunctions() {
        Curry<String> one = Curry.of("a");
        assertThat(one.call(String::length)).isEqualTo(1);
        assertThat(one.call(FunctionsTest::two, 1)).isEqualTo("a1");
        assertThat(one.call(FunctionsTest::three, 1, 'c')).isEqualTo("a1c");
        assertThat(Curry.of("a", 1).call(FunctionsTest::two)).isEqualTo("a1");
        assertThat(Curry.of("a", 1).call(FunctionsTest::three, 'c')).isEqualTo("a1c");

        List<String> list = new ArrayList<>(List.of("old"));
        Curry.of(list).run(List::clear).run(List::add, "b").run(List::add, 0, "a");
        Curry.of(list, "c").run(List::add);
        assertThat(list).containsExactly("a", "b", "c");
    }

    @Test
    void zerosOfEveryNumberTypeAndAbsentValuesAreFalsy() {
        assertThat(Arrays.<Object>asList(
                        null,
                        false,
                        Optional.empty(),
                        OptionalInt.empty(),
                        OptionalLong.empty(),
                        OptionalDouble.empty(),
                        (byte) 0,
                        (short) 0,
                        0,
                        0L,
                        0f,
                        -0.0,
                        BigInteger.ZERO,
                        new BigDecimal("0.00"),
                        BigFraction.ZERO,
                        new AtomicLong(),
                        new LongAdder()))
                .allMatch(Truth::falsy)
                .noneMatch(Truth::truthy);
    }

    @Test
    void allElseIsTruthyEvenANumberThatUnderflowsADouble() {
        assertThat(List.<Object>of(
                        true,
                        "",
                        List.of(),
                        '\0',
                        Double.NaN,
                        0.5,
                        Double.MIN_VALUE,
                        1L << 32,
                        Optional.of(0),
                        OptionalInt.of(0),
                        new BigDecimal("1e-999999"),
                        BigInteger.TWO.pow(64),
                        BigFraction.of(BigInteger.ONE, BigInteger.TWO.pow(2000))))
                .allMatch(Truth::truthy)
                .noneMatch(Truth::falsy);
    }

    @Test
    void onlyAbsentValuesAreNotThings() {
        assertThat(Arrays.asList(null, Optional.empty(), OptionalInt.empty())).noneMatch(Truth::isAThing);
        assertThat(List.of(false, 0, "", Optional.of(false))).allMatch(Truth::isAThing);
    }

    @Test
    void aComplexNumberIsFalseOnlyIfBothPartsAreZero() {
        assertThat(List.of(Complex.ZERO, Complex.ofCartesian(-0.0, 0))).noneMatch(Truth::truthy);
        assertThat(List.of(Complex.ONE, Complex.ofCartesian(0, Double.MIN_VALUE), Complex.ofCartesian(0, Double.NaN)))
                .allMatch(Truth::truthy);
        assertThat(Truth.isAThing(Complex.ZERO)).isTrue();
    }
}
