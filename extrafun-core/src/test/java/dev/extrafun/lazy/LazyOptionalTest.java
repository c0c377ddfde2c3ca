package dev.extrafun.lazy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.lifecycle.Lifecycle;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LazyOptionalTest {

    private final AtomicInteger loads = new AtomicInteger();
    private final LazyOptional<Integer> counted = LazyOptional.loadedBy("counted", loads::incrementAndGet);

    @Test
    void loadsOnFirstUseAndAgainAfterClear() {
        assertThat(counted.isUnknown()).isTrue();
        assertThat(List.of(counted.get(), counted.get())).containsExactly(1, 1);
        assertThat(counted.peek()).contains(1);

        Lifecycle.clear(counted);

        assertThat(counted.isUnknown()).isTrue();
        assertThat(counted.get()).isEqualTo(2);
    }

    @Test
    void lookingNeverLoads() {
        assertThat(counted.peek()).isEmpty();
        assertThat(counted).hasToString("LazyOptional[counted, unknown]");
        assertThat(new HashSet<>(List.of(counted, counted, counted.as(Long.class))))
                .hasSize(2);
        assertThat(loads).hasValue(0);
        assertThat(LazyOptional.of("answer", 42)).hasToString("LazyOptional[answer=42]");
    }

    @Test
    void nullIsAValue() {
        var nothing = LazyOptional.loadedBy("nothing", () -> {
            loads.incrementAndGet();
            return null;
        });

        assertThat(nothing.get()).isNull();
        assertThat(nothing.get()).isNull();

        assertThat(nothing.isUnknown()).isFalse();
        assertThat(nothing.as(String.class).get()).isNull();
        assertThat(loads).hasValue(1);
    }

    @Test
    void anUnknownValueWithoutALoaderNamesItsId() {
        assertThatThrownBy(LazyOptional.unknown("rates")::get)
                .isInstanceOf(NoSuchElementException.class)
                .hasMessageContaining("'rates'");
    }

    @Test
    void aLoaderThatFailsIsTriedAgain() {
        var flaky = LazyOptional.loadedBy("flaky", () -> switch (loads.incrementAndGet()) {
            case 1 -> throw new IOException("down");
            case 2 -> throw new IllegalStateException("still down");
            case 3 -> throw new LinkageError("worse");
            default -> "up";
        });

        assertThatThrownBy(flaky::get)
                .isInstanceOf(LoadFailedException.class)
                .hasMessageContaining("'flaky'")
                .hasCauseInstanceOf(IOException.class);
        assertThatIllegalStateException().isThrownBy(flaky::get);
        assertThatThrownBy(flaky::get).isInstanceOf(LinkageError.class);
        assertThat(flaky.get()).isEqualTo("up");
    }

    @Test
    void anExplicitLoadReplacesTheValueUnlessItFails() {
        counted.set(5);
        assertThat(counted.load(() -> counted.get() + 1)).isEqualTo(6);
        assertThatThrownBy(() -> counted.load(() -> Integer.valueOf("x"))).isInstanceOf(NumberFormatException.class);
        assertThat(counted.get()).isEqualTo(6);
    }

    @Test
    void aChainOfAHundredLoadersWorks() {
        LazyOptional<Integer> last = LazyOptional.of(0);
        for (int i = 0; i < 100; i++) {
            LazyOptional<Integer> previous = last;
            last = LazyOptional.loadedBy("link", () -> previous.get() + 1);
        }
        assertThat(last.get()).isEqualTo(100);
    }

    @Test
    void theExamplesOfExtraFunJl() {
        assertThat(LazyOptional.unknown().id()).isEqualTo("generic");
        assertThat(LazyOptional.of(42).id()).isEqualTo("generic");
        assertThat(LazyOptional.of("myoptional", 24).get()).isEqualTo(24);
        assertThat(LazyOptional.unknown("myoptional").isUnknown()).isTrue();
        assertThat(LazyOptional.of("bar", 42.0).as(Integer.class).get()).isEqualTo(42);
        assertThat(LazyOptional.of("foo", 42).as(Float.class).get()).isEqualTo(42f);
        assertThat(LazyOptional.of("baz", 42).as(Float.class).id()).isEqualTo("baz");
        assertThat(LazyOptional.loadedBy("baz", () -> 69.69).as(Float.class).get())
                .isEqualTo(69.69f);

        LazyOptional<Float> baz = LazyOptional.unknown("baz");
        baz.load(ByteBuffer.allocate(4).putFloat(24f).flip()::getFloat);
        assertThat(baz.get()).isEqualTo(24f);
    }

    static Stream<Arguments> conversions() {
        return Stream.of(
                Arguments.of(127L, byte.class, (byte) 127),
                Arguments.of(-0.0, Short.class, (short) 0),
                Arguments.of(0x1p62, Long.class, 1L << 62),
                Arguments.of(new BigDecimal("1.0e3"), BigInteger.class, BigInteger.valueOf(1000)),
                Arguments.of(new BigDecimal("0e-999999999"), BigInteger.class, BigInteger.ZERO),
                Arguments.of(BigInteger.TEN, Double.class, 10.0),
                Arguments.of(BigInteger.TEN, Integer.class, 10),
                Arguments.of(0.5f, BigDecimal.class, new BigDecimal("0.5")),
                Arguments.of(7, Number.class, 7));
    }

    @ParameterizedTest
    @MethodSource("conversions")
    void numbersConvert(Number value, Class<?> type, Number expected) {
        assertThat(LazyOptional.of(value).as(type).get()).isEqualTo(expected);
    }

    static Stream<Arguments> inexactConversions() {
        return Stream.of(
                Arguments.of(42.5, Integer.class),
                Arguments.of(128, Byte.class),
                Arguments.of(0x1p63, Long.class),
                Arguments.of(Double.NaN, Integer.class),
                Arguments.of(new BigDecimal("1e999999999"), BigInteger.class),
                Arguments.of(new BigDecimal("1e-999999999"), BigInteger.class));
    }

    @ParameterizedTest
    @MethodSource("inexactConversions")
    void aNumberThatDoesNotFitIsRefused(Number value, Class<?> type) {
        assertThatThrownBy(() -> LazyOptional.of("amount", value).as(type))
                .isInstanceOf(ArithmeticException.class)
                .hasMessageContainingAll("'amount'", type.getName());
    }

    @Test
    void anotherTypeIsRefusedOnceTheValueIsKnown() {
        LazyOptional<String> text = counted.as(String.class);
        assertThatThrownBy(text::get).isInstanceOf(ClassCastException.class).hasMessageContaining("'counted'");
    }

    @Test
    void aConvertedValueIsNotReachedByLaterChanges() {
        LazyOptional<Double> source = LazyOptional.of(42.0);
        LazyOptional<Integer> converted = source.as(Integer.class);
        source.set(7.0);

        assertThat(converted.get()).isEqualTo(42);
    }
}
