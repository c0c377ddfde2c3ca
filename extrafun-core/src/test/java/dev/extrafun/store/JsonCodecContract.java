package dev.extrafun.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.extrafun.internal.json.JacksonVersion;
import dev.extrafun.internal.json.ValueCodec;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Currency;
import java.util.Date;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The expected JSON here is the stored format: both Jacksons must write and read exactly this. */
abstract class JsonCodecContract {

    abstract JacksonVersion jackson();

    private final JsonCodec codec = new DeferredCodec(() -> new ValueCodec(jackson(), 32 << 20, List.of()));

    enum Size {
        LARGE;

        @Override
        public String toString() {
            return "rather large";
        }
    }

    record Line(String sku, int count) {
        // Looks like a getter, and must not be stored.
        public boolean isEmpty() {
            return count == 0;
        }
    }

    record Page<T>(List<T> items, Optional<T> next) {}

    record Empty() {}

    record Renamed(@JsonProperty("z") int a, int b, int xCoordinate, int URL) {}

    record Sku(@JsonValue String code) {}

    record Node(Node next) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Card.class, name = "card"))
    interface Payment {}

    record Card(Instant expiry) implements Payment {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    interface ByClassName {}

    record Named() implements ByClassName {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    interface Unlisted {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    @JsonSubTypes(@JsonSubTypes.Type(Loose.class))
    interface HidesObject {}

    record Loose(Object anything) implements HidesObject {}

    interface Shape {}

    static class Animal {}

    static final class Dog extends Animal {
        int tricks = 1;
    }

    static final class Counter {
        private final AtomicLong hits = new AtomicLong();
        private String name;
        private final transient Object lock = new Object();

        @JsonIgnore
        Runnable listener;

        public String getSummary() {
            return name + lock;
        }
    }

    static final class Money {
        final long cents;
        final String unit;

        public Money(long cents, String unit) {
            this.cents = cents;
            this.unit = unit;
        }
    }

    static final class Ambiguous {
        Ambiguous(int a, int b) {}

        Ambiguous(long a, long b) {}
    }

    static final class Wrapper {
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        Wrapper(Map<String, Object> anything) {}
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Good(
            Page<Line> page,
            Map<LocalDate, List<Line>> byDay,
            Map<Long, Size> byId,
            Set<String> set,
            List<Payment> payments,
            Node recursive,
            Line[] array,
            List<? extends Line> bounded,
            Counter counter,
            List<Animal> animals,
            Optional<Animal> pet,
            Page<Payment> paymentPage,
            Money money) {}

    @SuppressWarnings("rawtypes")
    record Bad(
            Object object,
            List raw,
            Page<?> wildcard,
            Map<String, Object> values,
            Map<Object, String> keys,
            Map<Loose, String> looseKeys,
            Optional<Number> number,
            Class<?> type,
            Shape shape,
            List<ByClassName> byClassName,
            Unlisted unlisted,
            HidesObject hidden,
            Ambiguous ambiguous,
            Wrapper wrapper,
            LongAccumulator accumulator,
            CompletableFuture<String> future) {}

    static Stream<Arguments> storedForms() {
        return Stream.of(
                form(new Line("a/b", 2), "{'count':2,'sku':'a/b'}"),
                form(new Line(null, 0), "{'count':0,'sku':null}"),
                form(new Empty(), "{}"),
                form(new Renamed(1, 2, 3, 4), "{'URL':4,'b':2,'xCoordinate':3,'z':1}"),
                form(new Sku("x"), "'x'"),
                form(Size.LARGE, "'LARGE'"),
                form("é\0\n😀\ud800", "'é\\u0000\\n\\uD83D\\uDE00\\uD800'"),
                form(Long.MIN_VALUE, "-9223372036854775808"),
                form(Double.valueOf("2e23"), "2.0E23"),
                form(-0.0, "-0.0"),
                form(Double.NaN, "'NaN'"),
                form(0.1f, "0.1"),
                form(new BigDecimal("10.50"), "10.50"),
                form(BigInteger.TEN.pow(1200), "1" + "0".repeat(1200)),
                form(new byte[] {1, 2, -1}, "'AQL/'"),
                form(new UUID(1, 2), "'00000000-0000-0001-0000-000000000002'"),
                form(URI.create("urn:a:b"), "'urn:a:b'"),
                form(Currency.getInstance("EUR"), "'EUR'"),
                form(Locale.CANADA_FRENCH, "'fr-CA'"),
                form(OptionalLong.of(3), "3"),
                form(Instant.ofEpochSecond(1, 2), "'1970-01-01T00:00:01.000000002Z'"),
                form(Date.from(Instant.ofEpochMilli(5)), "'1970-01-01T00:00:00.005Z'"),
                form(LocalDateTime.of(2026, 1, 2, 3, 4), "'2026-01-02T03:04'"),
                form(OffsetDateTime.parse("2026-01-02T03:04:05+02:00"), "'2026-01-02T03:04:05+02:00'"),
                form(
                        ZonedDateTime.parse("2026-10-25T02:30+01:00[Europe/Paris]"),
                        "'2026-10-25T02:30+01:00[Europe/Paris]'"),
                form(Duration.ofMillis(1500), "'PT1.5S'"),
                form(Year.of(2026), "'2026'"),
                form(Month.MAY, "'MAY'"),
                form(DayOfWeek.MONDAY, "'MONDAY'"),
                form(ZoneId.class, ZoneId.of("Europe/Paris"), "'Europe/Paris'"),
                form(int.class, 3, "3"),
                form(Payment.class, new Card(null), "{'kind':'card','expiry':null}"),
                form(
                        good("paymentPage"),
                        new Page<>(List.of(new Card(null)), Optional.of(new Card(null))),
                        "{'items':[{'kind':'card','expiry':null}],'next':{'kind':'card','expiry':null}}"),
                form(String.class, null, "null"),
                form(void.class, null, "null"),
                form(
                        good("page"),
                        new Page<>(List.of(new Line("a", 1)), Optional.empty()),
                        "{'items':[{'count':1,'sku':'a'}],'next':null}"),
                form(good("byDay"), Map.of(LocalDate.of(2026, 1, 2), List.of()), "{'2026-01-02':[]}"),
                form(good("byId"), Map.of(7L, Size.LARGE), "{'7':'LARGE'}"),
                form(
                        good("payments"),
                        List.of(new Card(Instant.EPOCH)),
                        "[{'kind':'card','expiry':'1970-01-01T00:00:00Z'}]"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("storedForms")
    void writesAndReadsTheStoredForm(Type type, Object value, String json) {
        codec.requireRebuildable(type);
        assertThat(new String(codec.encode(value, type), UTF_8)).isEqualTo(json);
        assertThat(codec.decodeExactly(json.getBytes(UTF_8), type)).isEqualTo(value);
    }

    @Test
    void storesTheFieldsOfAClassAndNotItsGetters() {
        Counter counter = new Counter();
        counter.hits.set(3);
        counter.name = "n";
        byte[] json = codec.encode(counter, Counter.class);

        assertThat(json).isEqualTo(json("{'hits':3,'name':'n'}"));
        assertThat(((Counter) codec.decodeExactly(json, Counter.class)).hits).hasValue(3);
        assertThat(codec.decodeExactly(json("{'cents':5,'unit':'EUR'}"), Money.class))
                .usingRecursiveComparison()
                .isEqualTo(new Money(5, "EUR"));
    }

    @Test
    void neverDropsTheFieldsOfASubclassInSilence() {
        assertThat(codec.encode(new Dog(), Animal.class)).isEqualTo(json("{'tricks':1}"));
        assertThat(codec.encode(List.of(new Dog()), good("animals"))).isEqualTo(json("[{'tricks':1}]"));
        assertThat(codec.encode(Optional.of(new Dog()), good("pet"))).isEqualTo(json("{'tricks':1}"));
    }

    @Test
    void keepsTheOrderOfASet() {
        byte[] json = codec.encode(new LinkedHashSet<>(List.of("z", "a", "m")), good("set"));

        assertThat(codec.decode(json, good("set"))).hasToString("[z, a, m]");
    }

    @Test
    void skipsAnUnknownPropertyUnlessAskedToBeExact() {
        byte[] json = json("{'sku':'a','colour':'red'}");

        assertThat(codec.decode(json, Line.class)).isEqualTo(new Line("a", 0));
        assertThatThrownBy(() -> codec.decodeExactly(json, Line.class))
                .isInstanceOf(JsonCodecException.class)
                .hasMessageContaining("colour");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {"{'count':1.5}", "{'count':3000000000}", "{'count':1}{}", "{'count':", "[]", "``"})
    void refusesJsonThatDoesNotFit(String text) {
        assertThatThrownBy(() -> codec.decode(json(text), Line.class))
                .isInstanceOf(JsonCodecException.class)
                .hasMessageContaining("Line");
    }

    @Test
    void neverReadsAClassName() {
        assertThatThrownBy(() -> codec.decode(json("{'@class':'" + Named.class.getName() + "'}"), ByClassName.class))
                .isInstanceOf(JsonCodecException.class);
        assertThatThrownBy(() -> codec.decode(json("'java.lang.String'"), Class.class))
                .hasMessageContaining("class names are never stored or read");
    }

    @Test
    void acceptsTypesThatComeBackWhole() {
        codec.requireRebuildable(Good.class);

        assertThat(codec.decode(json("{}"), Good.class)).isInstanceOf(Good.class);
    }

    @ParameterizedTest
    @CsvSource({
        "object, Declare a specific type",
        "raw, List[] is a java.lang.Object",
        "wildcard, is a java.lang.Object",
        "values, Map[] is a java.lang.Object",
        "keys, Map[key] is a java.lang.Object",
        "looseKeys, Loose).anything is a java.lang.Object",
        "number, java.lang.Number",
        "type, no class name is read",
        "shape, is abstract",
        "byClassName, found by class name",
        "unlisted, no known subtypes",
        "hidden, Loose).anything is a java.lang.Object",
        "ambiguous, no usable constructor",
        "wrapper, is a java.lang.Object",
        "accumulator, LongAccumulator",
        "future, CompletableFuture"
    })
    void refusesATypeThatCannotBeRebuilt(String component, String reason) {
        assertThatThrownBy(() -> codec.requireRebuildable(component(Bad.class, component)))
                .isInstanceOf(JsonCodecException.class)
                .hasMessageContainingAll("cannot be rebuilt from JSON", reason);
    }

    @Test
    void stopsWritingAtTheSizeLimit() {
        AtomicInteger written = new AtomicInteger();
        List<String> endless = new AbstractList<>() {
            @Override
            public String get(int index) {
                return "element " + written.incrementAndGet();
            }

            @Override
            public int size() {
                return Integer.MAX_VALUE;
            }
        };
        JsonCodec small = new DeferredCodec(() -> new ValueCodec(jackson(), 100, List.of()));

        assertThatThrownBy(() -> small.encode(endless, List.class))
                .isInstanceOf(JsonCodecException.class)
                .hasMessageContainingAll("100 bytes", "extrafun.store.max-value-size");
        assertThat(written).hasValueLessThan(10_000);
        assertThat(small.encode("x".repeat(98), String.class)).hasSize(100);
        assertThatThrownBy(() -> small.encode("x".repeat(99), String.class)).isInstanceOf(JsonCodecException.class);
    }

    @Test
    void readsLongStringsAndKeysThatJacksonWouldRefuseByDefault() {
        Map<String, String> value = Map.of("k".repeat(60_000), "v".repeat(20_000_001));

        assertThat(value.equals(codec.decode(codec.encode(value, Map.class), Map.class)))
                .isTrue();
    }

    @Test
    void limitsNestingAlikeInBothDirections() {
        Node deepest = null;
        for (int i = 0; i < 500; i++) {
            deepest = new Node(deepest);
        }
        Node tooDeep = new Node(deepest);

        assertThat(codec.decode(codec.encode(deepest, Node.class), Node.class)).isNotNull();
        assertThatThrownBy(() -> codec.encode(tooDeep, Node.class)).hasMessageContaining("more than 500 levels");
        assertThatThrownBy(() -> codec.decode(json("{'next':".repeat(100_000)), Node.class))
                .hasMessageContaining("more than 500 levels");
    }

    private static Arguments form(Object value, String json) {
        return form(value.getClass(), value, json);
    }

    private static Arguments form(Type type, Object value, String json) {
        return Arguments.of(type, value, json.replace('\'', '"'));
    }

    private static byte[] json(String singleQuoted) {
        return singleQuoted.replace('\'', '"').getBytes(UTF_8);
    }

    private static Type good(String name) {
        return component(Good.class, name);
    }

    private static Type component(Class<?> record, String name) {
        return Arrays.stream(record.getRecordComponents())
                .filter(component -> component.getName().equals(name))
                .map(RecordComponent::getGenericType)
                .findFirst()
                .orElseThrow();
    }
}
