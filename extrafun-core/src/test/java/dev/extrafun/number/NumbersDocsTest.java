package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;

/** Runs the examples of docs/numbers.md. */
class NumbersDocsTest {

    @Test
    void parsing() {
        int port = Numbers.parse(int.class, " 8080 ");
        long mask = Numbers.parse(long.class, "AFC", 16); // 2812
        Optional<Double> price = Numbers.tryParse(Double.class, "1,5"); // empty

        assertThat(port).isEqualTo(8080);
        assertThat(mask).isEqualTo(2812);
        assertThat(price).isEmpty();
    }

    @Test
    void converting() {
        int count = Numbers.convert(42.0, int.class); // 42.5 would throw
        List<Number> alike = Numbers.promote(1, 2, 3.0); // three doubles
        int order = Numbers.compare(Long.MAX_VALUE, 0x1p63); // -1, though a cast makes them equal

        assertThat(count).isEqualTo(42);
        assertThat(alike).containsExactly(1.0, 2.0, 3.0);
        assertThat(order).isEqualTo(-1);
    }

    @Test
    void bigFloat() {
        BigFloat third = BigFloat.ONE.divide(BigFloat.of(3)); // 256 bits
        BigFloat upperBound = BigFloat.of(2).sqrt(1000, RoundingMode.CEILING);
        BigFloat tenth = BigFloat.withPrecision(24, () -> BigFloat.parse("0.1")); // equals 0.1f
        BigFloat pi = Irrational.PI.toBigFloat(10_000, RoundingMode.HALF_EVEN);

        assertThat(third.precision()).isEqualTo(256);
        assertThat(upperBound.toBigDecimal().pow(2)).isGreaterThan(BigDecimal.valueOf(2));
        assertThat(Numbers.compare(tenth, 0.1f)).isZero();
        assertThat(pi.toString()).startsWith("3.14159265358979323846").hasSizeGreaterThan(3_000);
    }

    @Test
    void floatContext() {
        FloatContext floor = FloatContext.FLOAT64.withRounding(RoundingMode.FLOOR);
        double sum = floor.add(1.1, 0.1); // 1.2, where + gives 1.2000000000000002
        double third = FloatContext.FLOAT32.call(() -> FloatContext.current().divide(1, 3)); // 1f / 3f

        assertThat(sum).isEqualTo(1.2);
        assertThat(third).isEqualTo(1f / 3f);
    }

    @Test
    void range() {
        Range tenths = Range.closed(0, 1, 0.1);
        double fourth = tenths.get(3); // 0.3, where 3 * 0.1 is 0.30000000000000004
        double[] sines = tenths.doubleStream().map(Math::sin).toArray(); // 11 values

        assertThat(fourth).isEqualTo(0.3);
        assertThat(sines).hasSize(11).endsWith(Math.sin(1));
    }

    @Test
    void angles() {
        Complex minusOne = Angles.cis(Math.PI);
        Complex i = Angles.polar(1, 90);

        assertThat(minusOne).isEqualTo(Complex.ofCartesian(-1, 0));
        assertThat(i).isEqualTo(Complex.I);
    }
}
