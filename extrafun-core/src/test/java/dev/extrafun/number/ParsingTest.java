package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParsingTest {

    @ParameterizedTest
    @ValueSource(strings = {"42", "+42", "  42\t", "042", "42\r\n", "\u00a042\u202f", "\ufeff42"})
    void everyTypeTakesNumbersAsPeopleTypeThem(String text) {
        for (Class<? extends Number> type : ParserFuzzTarget.TYPES) {
            assertThat(Numbers.parse(type, text)).isInstanceOf(type).isEqualTo(Numbers.convert(42, type));
        }
    }

    @Test
    void everyTypeRefusesACommaWithItsPlace() {
        for (Class<? extends Number> type : ParserFuzzTarget.TYPES) {
            assertThatExceptionOfType(NumberFormatException.class)
                    .isThrownBy(() -> Numbers.parse(type, " 1,5"))
                    .withMessage(
                            "Cannot read \" 1,5\" as %s at index 2: a comma could mark decimals or thousands;"
                                    + " write a point for decimals, and no separators",
                            type.getSimpleName());
            assertThat(Numbers.tryParse(type, "1,000")).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        ".5, 0.5",
        "5., 5",
        "-0, -0.0",
        "−1.5E+2, -150",
        "25e-2, 0.25",
        "INF, Infinity",
        "-infinity, -Infinity",
        "+∞, Infinity",
        "nan, NaN",
        "0e99999999999999999999, 0",
        "-1e-99999999999999999999, -0.0"
    })
    void floatsShareOneSyntax(String text, double expected) {
        for (Class<? extends Number> type : List.of(Float16.class, Float.class, Double.class, BigFloat.class)) {
            assertThat((Object) Numbers.parse(type, text).doubleValue()).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            "" | 0 | the text is blank
            - | 1 | a digit is missing
            . | 1 | a digit is missing
            1e | 2 | a digit is missing
            1 000 | 1 | a space or separator
            1_000 | 1 | a space or separator
            1.2.3 | 3 | '.' is not a digit
            --1 | 1 | '-' is not a digit
            1.5f | 3 | 'f' is not a digit
            0x1p3 | 1 | 'x' is not a digit
            1٣ | 1 | '\\u0663' is not a digit
            """)
    void namesTheCauseAndTheIndex(String text, int index, String cause) {
        assertThatExceptionOfType(NumberFormatException.class)
                .isThrownBy(() -> Numbers.parse(double.class, text))
                .withMessageContaining("at index " + index + ": " + cause);
    }

    @Test
    void messagesAreShortAndOnOneLine() {
        assertThatThrownBy(() -> Numbers.parse(Long.class, "1\n2" + "x".repeat(5_000)))
                .message()
                .hasSizeLessThan(160)
                .contains("1\\u000a2");
    }

    @Test
    void integersTakeABaseOrAPrefix() {
        assertThat(Numbers.parse(int.class, "afc", 16)).isEqualTo(2812);
        assertThat(Numbers.parse(int.class, " -0XAfC ", 16)).isEqualTo(-2812);
        assertThat(Numbers.parse(int.class, "0b1", 16)).isEqualTo(0xb1);
        assertThat(List.of("0xff", "0o377", "0B11111111"))
                .map(text -> Numbers.parse(int.class, text))
                .containsOnly(255);
        assertThat(Numbers.parse(int.class, "Az", 62)).isEqualTo(10 * 62 + 61);
        assertThat(Numbers.tryParse(int.class, "0x10", 10)).isEmpty();
        assertThatThrownBy(() -> Numbers.parse(int.class, "102", 2))
                .hasMessageEndingWith("'2' is not a digit in base 2");
        assertThatThrownBy(() -> Numbers.parse(int.class, "1.0")).hasMessageContaining("an integer has no point");
    }

    @Test
    void integersStopAtTheEndsOfTheirType() {
        for (Class<? extends Number> type : ParserFuzzTarget.TYPES.subList(0, 10)) {
            MinMax<? extends Number> ends = Numbers.typeMinMax(type);
            BigInteger min = new BigInteger(ends.min().toString());
            BigInteger max = new BigInteger(ends.max().toString());

            assertThat(Numbers.parse(type, min.toString())).isEqualTo(ends.min());
            assertThat(Numbers.parse(type, "0".repeat(200) + max)).isEqualTo(ends.max());
            assertThat(Numbers.tryParse(type, min.subtract(BigInteger.ONE).toString()))
                    .isEmpty();
            assertThatThrownBy(() -> Numbers.parse(type, max.add(BigInteger.ONE).toString()))
                    .hasMessageContaining("outside the range " + min + " to " + max);
        }
    }

    @Test
    void aMistakeOfTheProgramIsNotBadText() {
        assertThatThrownBy(() -> Numbers.tryParse(int.class, "1", 63))
                .isExactlyInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Numbers.tryParse(double.class, "1", 16)).hasMessageContaining("base 10 only");
        assertThatThrownBy(() -> Numbers.tryParse(Number.class, "1"))
                .hasMessageContaining("not a supported number type");
    }

    @Test
    void decimalsKeepTheirScaleAndFractionsAreExact() {
        assertThat(Numbers.parse(BigDecimal.class, "-1.50")).isEqualTo(new BigDecimal("-1.50"));
        assertThat(Numbers.parse(BigDecimal.class, "0.00")).isEqualTo(new BigDecimal("0.00"));
        assertThat(Numbers.tryParse(BigDecimal.class, "1e9999999999")).isEmpty();
        assertThat(Numbers.tryParse(BigDecimal.class, "NaN")).isEmpty();
        assertThat(List.of("-3/4", "-6//8", "3 / -4", "-0.75", "-75e-2"))
                .map(text -> Numbers.parse(BigFraction.class, text))
                .containsOnly(BigFraction.of(-3, 4));
        assertThatThrownBy(() -> Numbers.parse(BigFraction.class, "1/0"))
                .hasMessageEndingWith("at index 2: the denominator is zero");
        assertThat(Numbers.tryParse(BigFraction.class, "1 1/2")).isEmpty();
    }

    @Test
    void longIntegersAgreeWithTheJdk() {
        Random random = new Random(6);
        for (int i = 0; i < 500; i++) {
            BigInteger n = Oracle.awkwardBits(random, 1 + random.nextInt(2_000)).negate();
            int base = random.nextInt(2, 37);

            assertThat(Digits.base(base, n)).isEqualTo(n.toString(base));
            assertThat(Numbers.parse(BigInteger.class, n.toString(base).toUpperCase(Locale.ROOT), base))
                    .isEqualTo(n);
            assertThat(Numbers.parse(BigInteger.class, Digits.base(base + 26, n), base + 26))
                    .isEqualTo(n);
        }
    }

    @Test
    void theLimitCountsDigits() {
        String atLimit = "1." + "0".repeat(Numbers.MAX_DIGITS - 1);

        assertThat(Numbers.parse(double.class, " +" + atLimit + "e1 ")).isEqualTo(10.0);
        assertThatThrownBy(() -> Numbers.parse(double.class, atLimit + "0"))
                .hasMessageContaining("limit is 1000000 digits");
        assertThatExceptionOfType(NumberFormatException.class)
                .isThrownBy(() -> Numbers.parse(BigFraction.class, "7".repeat(10_002) + "/" + "3".repeat(10_002)))
                .withMessageContaining("more than 10000 digits");
    }
}
