package dev.extrafun.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * Jazzer's entry point. The first byte picks the type, the second the parser, and the rest is the text. Only a
 * {@link NumberFormatException} with an index may come out, and what was read must survive printing and reading again.
 */
public final class ParserFuzzTarget {

    /** The ten integers of fixed size come first. */
    static final List<Class<? extends Number>> TYPES = List.of(
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Int128.class,
            UInt128.class,
            Unsigned.UInt8.class,
            Unsigned.UInt16.class,
            Unsigned.UInt32.class,
            Unsigned.UInt64.class,
            BigInteger.class,
            BigDecimal.class,
            BigFraction.class,
            Float16.class,
            Float.class,
            Double.class,
            BigFloat.class);

    private ParserFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length < 2) {
            return;
        }
        Class<? extends Number> type = TYPES.get(Byte.toUnsignedInt(input[0]) % TYPES.size());
        NumberType known = NumberType.of(type);
        int choice = Byte.toUnsignedInt(input[1]);
        String text = new String(input, 2, input.length - 2, StandardCharsets.UTF_8);
        if (choice >= 2 && choice <= 62 && known.isInteger()) {
            check(type, () -> Numbers.parse(type, text, choice));
        } else if (choice == 1 && known.width != 0) {
            check(type, () -> Digits.fromHexBits(type, text));
        } else if (choice > 0 && type == BigFloat.class) {
            RoundingMode mode = Oracle.MODES.get(choice % Oracle.MODES.size());
            BigFloat.runWithPrecision(choice, () -> check(type, () -> BigFloat.parse(text, choice, mode)));
        } else {
            check(type, () -> Numbers.parse(type, text));
        }
    }

    private static void check(Class<? extends Number> type, Supplier<Number> parser) {
        Number value;
        try {
            value = parser.get();
        } catch (NumberFormatException refusal) {
            if (!refusal.getMessage().contains(" at index ")) {
                throw new AssertionError("A refusal without a position", refusal);
            }
            return;
        }
        // Printing a power of ten with a million digits would use up the whole run.
        if (value instanceof BigFraction fraction
                && fraction.getNumerator().bitLength()
                                + fraction.getDenominator().bitLength()
                        > 10_000) {
            return;
        }
        if (!Numbers.parse(type, value.toString()).equals(value)) {
            throw new AssertionError(value + " does not read back as " + type);
        }
    }
}
