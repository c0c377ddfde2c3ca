package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.CharBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class KeysTest {

    private record Order(String tenant, Number id) {}

    private record RenamedOrder(String shop, Number number) {}

    private sealed interface Movement {}

    private record Credit(int amount) implements Movement {}

    private record Debit(int amount) implements Movement {}

    /** The values in a row are one key, and no two rows are. */
    private static final List<List<Object>> SAME = List.of(
            List.of(1, 1L, (short) 1, (byte) 1, BigInteger.ONE, new BigDecimal("1.00"), 1.0, 1f, Optional.of(1)),
            List.of(0, -0.0, new BigDecimal("0E+30"), new BigDecimal("0.000")),
            List.of(Long.MIN_VALUE, BigInteger.valueOf(Long.MIN_VALUE), -0x1p63),
            List.of(BigInteger.TWO.pow(63), 0x1p63),
            List.of(BigInteger.TEN.pow(30), new BigDecimal("1E+30")),
            List.of(new BigDecimal("1E+999999999")),
            List.of(10.5, new BigDecimal("10.50")),
            List.of(Double.NaN, Float.NaN),
            List.of("1", '1', CharBuffer.wrap("1")),
            List.of(""),
            List.of("SECONDS"),
            List.of(TimeUnit.SECONDS),
            List.of(true),
            List.of(List.of(), new int[0]),
            List.of(Set.of()),
            List.of(Map.of()),
            List.of(List.of(1), new long[] {1}, new Object[] {1L}),
            List.of((Object) new byte[] {1}, new byte[] {1}),
            List.of(List.of("ab", "c")),
            List.of(List.of("a", "bc")),
            List.of(List.of(List.of("a"), "bc")),
            List.of(List.of(List.of("a", "bc"))),
            List.of(Arrays.asList("a", null), List.of("a", Optional.empty())),
            List.of(List.of("a", "null")),
            List.of(List.of("a", 1)),
            List.of(new LinkedHashSet<>(List.of(1, 2)), new LinkedHashSet<>(List.of(2L, 1L))),
            List.of(Map.of("a", 1, "b", 2), Map.of("b", 2L, "a", 1L)),
            List.of(Map.of("a", 2, "b", 1)),
            List.of(new Order("a", 1), new Order("a", 1L)),
            List.of(new Credit(1)),
            List.of(new Debit(1)));

    @Test
    void memoryAndStoreAgreeOnWhichKeysAreTheSame() {
        for (List<Object> row : SAME) {
            assertThat(row.stream().map(KeysTest::canonical).distinct()).hasSize(1);
            assertThat(row.stream().map(KeysTest::id).distinct()).hasSize(1);
        }
        assertThat(SAME.stream().map(row -> canonical(row.get(0))).distinct()).hasSize(SAME.size());
        assertThat(SAME.stream().map(row -> id(row.get(0)))).doesNotHaveDuplicates();
    }

    @Test
    void aNameAndItsKeyCannotRunTogether() {
        assertThat(KeyDigest.id("ab", "c")).isNotEqualTo(KeyDigest.id("a", "bc"));
    }

    @Test
    void renamingARecordKeepsItsStoredKey() {
        assertThat(id(new RenamedOrder("a", 1))).isEqualTo(id(new Order("a", 1)));
    }

    @Test
    void changingAKeyAfterTheCallChangesNothing() {
        byte[] bytes = {1};
        List<Object> key = new ArrayList<>(List.of(bytes));
        Object taken = canonical(key);

        bytes[0] = 2;
        key.add("more");

        assertThat(taken).isEqualTo(canonical(List.of((Object) new byte[] {1})));
    }

    @Test
    void anUnknownTypeWorksInMemoryOnly() {
        Object key = List.of(URI.create("urn:secret"));

        assertThat(canonical(key)).isEqualTo(canonical(List.of(URI.create("urn:secret"))));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> id(key))
                .withMessageContainingAll("'charge'", "java.net.URI", "no stable form")
                .withMessageNotContaining("secret");
    }

    @Test
    void keysWithoutAMeaningAreRefused() {
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);

        assertThatIllegalArgumentException().isThrownBy(() -> canonical(cycle)).withMessageContaining("64 levels");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> canonical(Optional.empty()))
                .withMessageContaining("is null");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> canonical(Map.of(1, "a", 1L, "b")))
                .withMessageContaining("two keys");
    }

    /** Frozen: a change here would run users' finished work again. */
    static Stream<Arguments> frozenIds() {
        return Stream.of(
                Arguments.of(List.of(), "231e972eb88c196adee34c337f57bd3a42d3330b4d8fe9bdab404537e559a5ea"),
                Arguments.of("order-1", "0843bee517b5ba85401343a340e9f48991d540847f1a32d7cbbfa87ae7c4b419"),
                Arguments.of("\u00e9\ud800", "d6b52f8abd72a91f7b574cdbb9c0b6395d440ce96542998da5f7495b23b87752"),
                Arguments.of(-42, "cb1d5477a5ce3642a8e23d2e0e1bd147f5628674ddc8795af08d152ea730be9b"),
                Arguments.of(
                        new BigDecimal("19.90"), "01b639d6ff2a8bf4a7b0d6429b62d75cc404e80e15693c28bd5cd5dbd84907c0"),
                Arguments.of(
                        Double.POSITIVE_INFINITY, "e754e54926bb2726d1ebc9e8a951447397489ad62527cbe3cfc92d55540f7eef"),
                Arguments.of(true, "098abd21fc5b05de374eaa979dcdec2298e566b17616c07c173221619b6fd6b1"),
                Arguments.of(TimeUnit.SECONDS, "035cea264044d4f5764c5dd9f2f20956f7fa3e5e2cbcec76c2ee8bec320f8e39"),
                Arguments.of(new UUID(1, 2), "63087d5e50e69a78cba2eca995c7a14bb5cdbaecf40b1fd0b85f74fc5176eb1b"),
                Arguments.of(
                        Currency.getInstance("EUR"),
                        "255d4f73f221dd95a20db4c6a9194adc45613755f128c564002afb9f03deeb6b"),
                Arguments.of(new byte[] {1, 2}, "1f0f69a89a57d1bc0b570cdc6a14dc78640294a0992a5c836b7e9f5c0ecfe188"),
                Arguments.of(
                        Arrays.asList("a", null), "645548df94de88954eb4befdac89c00ad710dfb50a707b3405d2f3236c02b1cc"),
                Arguments.of(Set.of(1, 2, 3), "0a14bee983f70c2f92b94ce1e7027172ba236b415a95e243ef326c0488944bc5"),
                Arguments.of(
                        Map.of("a", 1, "b", 2), "dea9083f13e2046910f380addcb515e6675397b976848ca6fb4f7c34b822a6ba"),
                Arguments.of(new Order("a", 1), "d86c3907ffe9ae9ca8c5b1e000038b0c670a3b3bb417d0ebd71302ecb1b54f4a"),
                Arguments.of(new Credit(1), "f9a291852b35f0b2f6b8f08bcc4232d87c5db591e3cedc368d7fee179b18d2a9"),
                Arguments.of(
                        Instant.ofEpochSecond(5, 6),
                        "ba5b4ad07154be4f117e0c91cdd6ae590aa12db154c18e56c1dbbb6f9ee796a3"),
                Arguments.of(
                        Duration.ofSeconds(5, 6), "101d9a9f27d7d6e60f2a3a2809839c20049095b730a7f482bd5b644ed9305110"),
                Arguments.of(
                        LocalDate.of(2026, 1, 2), "606ee7ec168cffb055973b312f5f0c0a31d0e6354619a6ebf9f489e9b6a77a50"),
                Arguments.of(LocalTime.of(3, 4), "17bf8b32daa0eac6fbe64b29640894826def989c71f91998cea8ae181a219bab"),
                Arguments.of(YearMonth.of(2026, 1), "085eaa62b4a114f0f1c79dd01f10f5f1aba785616f7dfc54f33d936384888858"),
                Arguments.of(
                        LocalDateTime.parse("2026-01-02T03:04"),
                        "5fe6781f8da6ae35a1e8ad5da907eac8d02a821e9eecb1d3c4d5676ed0e3ce19"),
                Arguments.of(
                        OffsetDateTime.parse("2026-01-02T03:04+01:00"),
                        "ebb230f049764939cb5c9a05de1130b8a536559fc302488939777b1e7ff18d55"),
                Arguments.of(
                        ZonedDateTime.parse("2026-01-02T03:04+01:00[Europe/Paris]"),
                        "d8974d7902a1ecee8cc977d58ab2c2d736792fc740432657a0ead69a8147f867"));
    }

    @ParameterizedTest
    @MethodSource("frozenIds")
    void storedKeysNeverChange(Object key, String id) {
        assertThat(id(key)).isEqualTo(id);
    }

    @Test
    void storedFingerprintsNeverChange() {
        assertThat(KeyDigest.fingerprint("charge", id("order-1"), CanonicalForm.of(10)))
                .isEqualTo("5e98e010860b1cd21931101619c83a4d96ccda14042ffc3607358212e76a8fa8");
    }

    private static Object canonical(Object key) {
        return CanonicalForm.key("charge", key);
    }

    private static String id(Object key) {
        return KeyDigest.id("charge", canonical(key));
    }
}
