package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.extrafun.store.memory.MemoryStore;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.Period;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lombok.AllArgsConstructor;
import lombok.Data;
import lombok.EqualsAndHashCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

// The fields are read by reflection, and the classes are as awkward as users' are.
@SuppressWarnings({"unused", "HidingField", "DistinctVarargsChecker", "JavaUtilDate"})
class FingerprintsTest {

    private static final Date DAY = Date.from(Instant.ofEpochSecond(86_400));

    private final OnceRunner runner =
            OnceRunner.builder().store(MemoryStore::new).strict(true).build();

    @AllArgsConstructor
    static class Plain {
        String id;
        Object detail;
    }

    @AllArgsConstructor
    static class ReorderedAndGrown {
        Object detail;
        String note;
        String id;
    }

    @Data
    @AllArgsConstructor
    static class WithLombok {
        private String id;
        private long cents;
    }

    static class Shadowing extends Plain {
        String id = "own";

        Shadowing(String inherited) {
            super(inherited, null);
        }
    }

    record Dated(String id, Object detail) {}

    record DatedAndGrown(Object detail, String note, String id) {}

    interface Means {}

    static class Cash implements Means {}

    static class Invoice implements Means {}

    /** Leaves a field out of {@code equals} on purpose. */
    @AllArgsConstructor
    @EqualsAndHashCode(of = "cents")
    static class Stamped {
        long cents;
        Object sentAt;
    }

    @AfterEach
    void close() {
        runner.close();
    }

    /** Each makes a new object at every call, and no two make the same fingerprint. */
    static List<Callable<Object>> distinctRequests() {
        return List.of(
                () -> new Plain("a", 1),
                () -> new Plain("a", 2),
                () -> new Plain("a", null),
                () -> new Plain(null, "a"),
                () -> new Plain("a", new Plain("b", List.of(new Plain("c", new int[] {1})))),
                () -> new Plain("a", new Plain("b", List.of(new Plain("c", new int[] {2})))),
                () -> new Plain("a", new ArrayDeque<>(List.of(1))),
                () -> new Plain("a", new Cash()),
                () -> new Plain("a", new Invoice()),
                () -> Set.of(new Plain("a", 1)),
                () -> Set.of(new Plain("a", 1), new Plain("a", 1)),
                () -> new WithLombok("a", 1),
                () -> new WithLombok("a", 2),
                () -> new Shadowing("a"),
                () -> new Shadowing("b"),
                () -> new Dated("a", DAY.clone()),
                () -> new Dated("a", Timestamp.from(Instant.ofEpochSecond(5, 1))),
                () -> new Dated("a", Timestamp.from(Instant.ofEpochSecond(5, 2))),
                () -> new Dated("a", 86_400_000),
                () -> new Dated("a", URI.create("urn:a")),
                () -> new Dated("a", "urn:a"),
                () -> new Dated("a", Locale.UK),
                () -> new Dated("a", Locale.US),
                () -> new ObjectMapper().readTree("{\"x\": [1, true, \"t\"]}"),
                () -> new ObjectMapper().readTree("{\"x\": [1, true, \"u\"]}"),
                () -> new ObjectMapper().readTree("{\"x\": [1, true, \"t\", null]}"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anIdenticalRequestIsReplayedAndAnyOtherIsAMismatch(boolean durable) throws Exception {
        OnceOperation<String> charge = operation(durable);
        List<Callable<Object>> requests = distinctRequests();
        for (int first = 0; first < requests.size(); first++) {
            int key = first;
            charge.call(key, requests.get(first).call(), () -> "first");
            for (int repeat = 0; repeat < requests.size(); repeat++) {
                Object request = requests.get(repeat).call();
                if (repeat == first) {
                    assertThat(charge.call(key, request, () -> "again")).isEqualTo("first");
                } else {
                    assertThatThrownBy(() -> charge.call(key, request, () -> "again"), "%d after %d", repeat, first)
                            .isInstanceOf(OnceMismatchException.class);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFingerprintIsTakenBeforeTheBodyChangesTheRequest(boolean durable) {
        OnceOperation<String> charge = operation(durable);
        WithLombok request = new WithLombok("a", 5);
        charge.call("k", request, () -> {
            request.setCents(700);
            return "first";
        });

        assertThat(charge.call("k", new WithLombok("a", 5), () -> "again")).isEqualTo("first");
        assertThatThrownBy(() -> charge.call("k", new WithLombok("a", 700), () -> "again"))
                .isInstanceOf(OnceMismatchException.class);
    }

    @Test
    void inMemoryAnObjectThatOnlyTheBodyChangedMatchesItself() {
        OnceOperation<String> charge = operation(false);
        WithLombok request = new WithLombok("a", 5);
        charge.call("k", request, () -> {
            request.setCents(700);
            return "first";
        });

        assertThat(charge.call("k", request, () -> "again")).isEqualTo("first");
        request.setCents(9);
        assertThatThrownBy(() -> charge.call("k", request, () -> "again")).isInstanceOf(OnceMismatchException.class);
    }

    @Test
    void addingANullFieldOrReorderingFieldsKeepsTheDigest() throws Exception {
        assertThat(Stream.of(
                                new Plain("a", DAY),
                                new ReorderedAndGrown(DAY, null, "a"),
                                new Dated("a", DAY),
                                new DatedAndGrown(DAY, null, "a"))
                        .map(FingerprintsTest::digest))
                .containsOnly(digest(new Plain("a", DAY)));
        assertThat(digest(new Plain("a", new Dated("b", 1))))
                .isEqualTo(digest(new Plain("a", new DatedAndGrown(1, null, "b"))));
        assertThat(digest(new ObjectMapper().readTree("{\"note\": null, \"id\": \"a\", \"detail\": 1.0}")))
                .isEqualTo(digest(new Plain("a", 1)));
    }

    @Test
    void aFingerprintThatCouldBeAKeyIsDigestedLikeOne() {
        for (Arguments frozen : KeysTest.frozenIds().toList()) {
            Object value = frozen.get()[0];
            assertThat(KeyDigest.id("charge", FieldSnapshot.toDigest("charge", value)))
                    .isEqualTo(frozen.get()[1]);
        }
    }

    /** Frozen: a change here would refuse users' retries. */
    static Stream<Arguments> frozenDigests() {
        return Stream.of(
                Arguments.of(new Plain("a", 1), "f03fe18ea3a8c6dc424b12abfa7bb34d5a614e598ab430a0930ac9f5732aada0"),
                Arguments.of(new Shadowing("a"), "2b70c0d415579800d53d491a4ff113e1a32df8dc26c12f986f9662e38e6c87ca"),
                Arguments.of(new Cash(), "5fa9b57f0c903c37748e3c63b55aa22c93f15664c1871541ccca9492ec30ded5"),
                Arguments.of(new Dated("a", DAY), "ec49b9132d723c0f44da0e89fecf24b88e7f27cd117a200eb9b1da91ca5f7c73"),
                Arguments.of(
                        List.of(URI.create("urn:a"), Locale.UK, ZoneId.of("Europe/Paris"), Period.of(1, 2, 3)),
                        "3a39b155650e46da9cf770b5ac333e576826200d3c0a7e74051038649c00eaa2"),
                Arguments.of(
                        List.of(Path.of("a", "b"), new File("a", "b")),
                        "da88bdcabcf226faf4db326ee6d300d307c330e0c2857a8e73877341b83d5bee"));
    }

    @ParameterizedTest
    @MethodSource("frozenDigests")
    void storedFingerprintsNeverChange(Object fingerprint, String digest) {
        assertThat(digest(fingerprint)).isEqualTo(digest);
    }

    static Stream<Arguments> undigestible() {
        Plain cycle = new Plain("secret", null);
        cycle.detail = new Dated("secret", cycle);
        Plain deep = null;
        Object doubling = "secret";
        for (int i = 0; i < 10_000; i++) {
            deep = new Plain("secret", deep);
            doubling = i < 30 ? new Plain("secret", List.of(doubling, doubling)) : doubling;
        }
        Supplier<String> lambda = () -> "secret";
        return Stream.of(
                Arguments.of(new Plain("a", cycle), "has a cycle", "'detail.detail.detail'"),
                Arguments.of(deep, "more than 64 levels", "'detail.detail."),
                Arguments.of(new Plain("a", doubling), "more than 1000000 objects", "'detail.detail."),
                Arguments.of(new Plain("a", new ByteArrayInputStream(new byte[1])), "ByteArrayInputStream", "'detail'"),
                Arguments.of(new Plain("a", lambda), "no stable form", "'detail'"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("undigestible")
    void aDurableCallIsRefusedWithThePathToTheField(Object request, String cause, String path) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> operation(true).call("k", request, () -> fail("The body ran")))
                .withMessageContainingAll("'charge'", cause, path, "transient")
                .withMessageNotContaining("secret");
    }

    @Test
    void inMemoryAClassesOwnEqualsStillCounts() {
        OnceOperation<String> charge = operation(false);
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);
        charge.call("k", new Stamped(5, "noon"), () -> "first");

        assertThat(charge.call("k", new Stamped(5, "one"), () -> "again")).isEqualTo("first");
        assertThat(charge.call("k", new Stamped(5, cycle), () -> "again")).isEqualTo("first");
        assertThatThrownBy(() -> charge.call("k", new Stamped(6, "noon"), () -> "again"))
                .isInstanceOf(OnceMismatchException.class);
    }

    @Test
    void aCollectionInTheRequestIsCopiedToo() {
        Set<String> tags = new HashSet<>(Set.of("a"));
        OnceOperation<String> charge = operation(false);
        charge.call("k", new Plain("a", tags), () -> String.valueOf(tags.add("b")));

        assertThat(charge.call("k", new Plain("a", Set.of("a")), () -> "again")).isEqualTo("true");
    }

    private OnceOperation<String> operation(boolean durable) {
        OnceRunner.OperationBuilder charge = runner.operation("charge");
        return durable ? charge.durable(String.class) : charge.inMemory();
    }

    static String digest(Object fingerprint) {
        return KeyDigest.fingerprint("charge", "id", FieldSnapshot.toDigest("charge", fingerprint));
    }
}
