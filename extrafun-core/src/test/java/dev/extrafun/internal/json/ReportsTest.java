package dev.extrafun.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What cannot come back is found, with the path to its field, and without reading back every value. */
class ReportsTest {

    private static final AtomicInteger CONSTRUCTED = new AtomicInteger();

    private final Codecs codecs = Codecs.SHARED;

    static class Animal {
        String name = "a";
    }

    static final class Dog extends Animal {}

    static final class Cat extends Animal {
        int lives = 9;
    }

    record Zoo(Map<String, List<Animal>> byKeeper) {}

    record Amount(long cents) {
        Amount {
            cents *= 100;
        }
    }

    record Order(Set<Amount> amounts) {}

    record Chain(Amount amount, List<Chain> next) {}

    record Picky(String code) {
        Picky {
            code = "#" + Integer.parseInt(code);
        }
    }

    record Basket(Map<String, Picky> byOwner) {}

    record Counted(int id, String note) {
        Counted {
            CONSTRUCTED.incrementAndGet();
        }
    }

    enum Size {
        SMALL,
        LARGE
    }

    @JsonIgnoreProperties(ignoreUnknown = true, value = "retired")
    record Line(Size size) {
        @JsonProperty
        String getComputed() {
            return "c";
        }
    }

    record Plain(int count) {}

    record Lines(
            Map<String, List<Line>> byOwner,
            @JsonIgnoreProperties(ignoreUnknown = true) Plain plain,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) Size numbered) {}

    /** Stands for a map that another thread changes between any two looks at it. */
    static final class Live {
        final Map<Integer, AtomicLong> hits = new ConcurrentHashMap<>();
        transient boolean inUse;

        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        int getLooks() {
            if (inUse) {
                hits.put(hits.size(), new AtomicLong());
                hits.values().forEach(AtomicLong::incrementAndGet);
            }
            return 0;
        }
    }

    @Test
    void aSubclassThatReturnsAsItsDeclaredTypeAlsoAfterOthersDidNot() {
        assertThat(codecs.trip(new Zoo(Map.of("secret", List.of(new Animal())))).findings())
                .isEmpty();

        for (Animal animal : List.of(new Dog(), new Cat())) {
            assertThat(codecs.trip(new Zoo(Map.of("secret", List.of(new Animal(), animal))))
                            .findings())
                    .containsExactly(Finding.otherClass("Zoo.byKeeper[][]", animal.getClass(), Animal.class));
        }
        assertThat(codecs.trip(new Dog(), Animal.class).paths()).containsExactly("Animal");
    }

    @Test
    void aConstructorThatConvertsAgainAlsoIfTheFirstValueWasZero() {
        assertThat(codecs.trip(new Order(Set.of(new Amount(0)))).findings()).isEmpty();

        Codecs.Trip<Order> trip = codecs.trip(new Order(Set.of(new Amount(5))));

        assertThat(trip.findings()).containsExactly(Finding.changed("Order.amounts[].cents"));
        assertThat(trip.json()).isEqualTo("{'amounts':[{'cents':500}]}");
    }

    @Test
    void aFieldOfARecursiveTypeIsOnePlace() {
        Chain chain = new Chain(new Amount(1), List.of());
        for (int i = 0; i < 20; i++) {
            chain = new Chain(new Amount(1), List.of(chain));
        }

        assertThat(codecs.trip(chain).paths()).containsExactly("Chain.amount.cents");
    }

    @Test
    void theFlagsOfAPattern() {
        record Filter(Pattern pattern) {}

        assertThat(codecs.trip(new Filter(Pattern.compile("a"))).findings()).isEmpty();
        assertThat(codecs.trip(new Filter(Pattern.compile("a", Pattern.CASE_INSENSITIVE)))
                        .paths())
                .containsExactly("Filter.pattern");
    }

    @Test
    void aValueThatCannotBeReadBackWithoutItsKeysOrContents() {
        for (ValueCodec codec : codecs.all) {
            List<Finding> findings = codec.encodeChecked(new Basket(Map.of("secret", new Picky("77"))), Basket.class)
                    .findings();

            assertThat(findings).extracting(Finding::path).containsExactly("Basket.byOwner[]");
            assertThat(findings.toString()).contains("cannot be read back").doesNotContain("secret", "77");
        }
    }

    @Test
    void onlyTheFirstValueOfAShapeIsReadBack() {
        List<Counted> values = IntStream.range(0, 200)
                .mapToObj(i -> new Counted(i % 3, i % 2 == 0 ? null : "n" + i))
                .toList();
        for (ValueCodec codec : codecs.all) {
            values.subList(0, 6).forEach(value -> codec.encodeChecked(value, Counted.class));
            CONSTRUCTED.set(0);

            values.forEach(value -> codec.encodeChecked(value, Counted.class));

            assertThat(CONSTRUCTED).hasValue(0);
        }
    }

    @Test
    void aValueThatChangesMeanwhileIsNotReported() {
        for (ValueCodec codec : codecs.all) {
            Live live = new Live();
            live.inUse = true;

            Encoded encoded = codec.encodeChecked(live, Live.class);

            assertThat(encoded.findings()).isEmpty();
            assertThat(new String(encoded.bytes(), UTF_8)).contains("looks");
        }
    }

    @Test
    void atRestoreDroppedFieldsAndOrdinals() {
        String json = "{'byOwner':{'secret':[{'colour':{'r':1},'size':1},{'size':'0'}]},'plain':{'count':1,'old':2}}";

        assertThat(codecs.restore(json, Lines.class)).allSatisfy(decoded -> {
            assertThat(decoded.value())
                    .isEqualTo(new Lines(
                            Map.of("secret", List.of(new Line(Size.LARGE), new Line(Size.SMALL))), new Plain(1), null));
            assertThat(decoded.findings())
                    .containsExactlyInAnyOrder(
                            Finding.dropped("Lines.byOwner[][].colour"),
                            Finding.ordinal("Lines.byOwner[][].size", Size.class),
                            Finding.dropped("Lines.plain.old"));
        });
    }

    @Test
    void atRestoreNothingThatTheClassWritesItselfOrIgnoresByName() {
        String json = "{'byOwner':{'a':[{'computed':'c','retired':1,'size':'LARGE'}]},'numbered':1}";

        assertThat(codecs.restore(json, Lines.class))
                .allSatisfy(decoded -> assertThat(decoded.findings()).isEmpty());
    }
}
