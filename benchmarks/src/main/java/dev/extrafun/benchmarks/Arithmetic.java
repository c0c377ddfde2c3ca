package dev.extrafun.benchmarks;

import dev.extrafun.number.BigFloat;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.openjdk.jmh.annotations.Benchmark;

/** 256 bits against 77 digits, on operands that use all of them. */
public class Arithmetic extends Micro {

    private static final MathContext DIGITS = new MathContext(77, RoundingMode.HALF_EVEN);

    private final BigFloat left = BigFloat.of(2).sqrt();
    private final BigFloat right = BigFloat.of(3).sqrt();
    private final BigDecimal decimalLeft = BigDecimal.valueOf(2).sqrt(DIGITS);
    private final BigDecimal decimalRight = BigDecimal.valueOf(3).sqrt(DIGITS);

    @Benchmark
    public BigFloat multiply() {
        return left.multiply(right);
    }

    @Benchmark
    public BigFloat divide() {
        return left.divide(right);
    }

    @Benchmark
    public BigDecimal decimalMultiply() {
        return decimalLeft.multiply(decimalRight, DIGITS);
    }

    @Benchmark
    public BigDecimal decimalDivide() {
        return decimalLeft.divide(decimalRight, DIGITS);
    }
}
