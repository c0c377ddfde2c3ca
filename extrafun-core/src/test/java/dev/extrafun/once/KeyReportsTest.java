package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.fail;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.testing.Warnings;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class KeyReportsTest {

    @RegisterExtension
    final Warnings warnings = new Warnings(Mistakes.class);

    static class WithoutEquals {}

    static class Linked {
        final Linked next = this;
    }

    record Charge(Object id) {}

    record Refund(Object id) {}

    record Priced(String id, Optional<String> coupon) {}

    sealed interface Movement {}

    record Credit(String id) implements Movement {}

    record Debit(String id) implements Movement {}

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(false, new WithoutEquals(), "WithoutEquals, which lacks equals"),
                Arguments.of(false, List.of(new Charge(Map.of(1, new WithoutEquals()))), "lacks equals"),
                Arguments.of(false, " ", "blank"),
                Arguments.of(true, "", "blank"),
                Arguments.of(true, Arrays.asList("secret", null), "null or blank part"),
                Arguments.of(true, List.of("secret", Optional.empty()), "null or blank part"),
                Arguments.of(false, List.of("secret", ""), "null or blank part"),
                Arguments.of(false, new Charge(null), "null or blank part"),
                Arguments.of(true, new Refund("secret"), "$Charge and a dev.extrafun.once.KeyReportsTest$Refund"),
                Arguments.of(true, List.of("tenant", new Refund("secret")), "stored alike"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeIsOneWarningAndTheCallGoesOn(boolean durable, Object key, String problem) {
        try (OnceRunner runner = runner(false)) {
            OnceOperation<String> pay = afterTwoCharges(runner, durable);

            assertThat(pay.call(key, () -> "first")).isEqualTo("first");
            assertThat(pay.call(key, () -> "again")).isEqualTo("first");
        }
        assertThat(warnings.messages)
                .singleElement()
                .asString()
                .contains("'pay'", problem)
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void inStrictModeEachSuchCallFailsBeforeItsBody(boolean durable, Object key, String problem) {
        try (OnceRunner runner = runner(true)) {
            OnceOperation<String> pay = afterTwoCharges(runner, durable);

            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatIllegalStateException()
                        .isThrownBy(() -> pay.call(key, () -> fail("The body ran")))
                        .withMessageContaining(problem);
            }
            assertThat(pay.forget(key)).isFalse();
        }
    }

    @Test
    void correctKeysGetNoReport() {
        List<Object> anywhere = List.of(
                List.of(),
                0,
                TimeUnit.DAYS,
                new byte[0],
                new Priced("a", Optional.empty()),
                new Refund(7),
                new Credit("a"),
                new Debit("a"),
                List.of("refund", new Refund("o1")));
        List<Object> inMemory = List.of(new Refund("o1"), URI.create("urn:a"), String.class);
        try (OnceRunner durable = runner(false);
                OnceRunner memory = runner(false)) {
            anywhere.forEach(key -> afterTwoCharges(durable, true).call(key, () -> "done"));
            Stream.concat(anywhere.stream(), inMemory.stream())
                    .forEach(key -> afterTwoCharges(memory, false).call(key, () -> "done"));
        }
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void aFingerprintInMemoryThatCannotBeComparedIsReportedAndMatchesItself() {
        try (OnceRunner runner = runner(false)) {
            OnceOperation<String> pay = runner.operation("pay").inMemory();
            Linked request = new Linked();
            pay.call("k", request, () -> "first");

            assertThat(pay.call("k", request, () -> "again")).isEqualTo("first");
        }
        assertThat(warnings.messages).singleElement().asString().contains("'pay'", "Linked", "cycle");
    }

    private static OnceOperation<String> afterTwoCharges(OnceRunner runner, boolean durable) {
        OnceOperation<String> pay = durable
                ? runner.operation("pay").durable(String.class)
                : runner.operation("pay").inMemory();
        pay.call(new Charge("o1"), () -> "charged");
        pay.call(List.of("tenant", new Charge("o1")), () -> "charged");
        return pay;
    }

    private static OnceRunner runner(boolean strict) {
        return OnceRunner.builder().store(MemoryStore::new).strict(strict).build();
    }
}
