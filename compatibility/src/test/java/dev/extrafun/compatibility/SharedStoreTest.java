package dev.extrafun.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.compatibility.program.Race;
import dev.extrafun.compatibility.program.Variant;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A rolling update: a released node fills a store, and a node on today's jars starts beside it. */
@ParameterizedClass(name = "{0} on {1}")
@MethodSource("releasesAndBackends")
class SharedStoreTest {

    private static Node released;
    private static Node today;

    @Parameter(0)
    Version release;

    @Parameter(1)
    Backend backend;

    static Stream<Arguments> releasesAndBackends() throws IOException {
        return Version.releases().stream()
                .flatMap(release -> Backend.chosen().stream().map(backend -> Arguments.of(release, backend)));
    }

    /** Only the release may create tables, so today's jars have to work with those that are there. */
    @BeforeParameterizedClassInvocation
    static void beginTheUpdate(Version release, Backend backend) throws IOException {
        List<String> store = backend.emptyStore();
        released = new Node(release, release, backend::usesJar, withSchema(store, "always"));
        assertEach(released.ask("call-all before-update"), "ran");
        assertEach(released.ask("store-state before-update"), "stored");
        today = new Node(release, Version.TODAY, backend::usesJar, withSchema(store, "never"));
    }

    @AfterParameterizedClassInvocation
    static void stopTheNodes() {
        Stream.of(released, today).filter(node -> node != null).forEach(Node::close);
    }

    @Test
    void eachVersionRestoresTheStateThatTheOtherStored() {
        assertEach(today.ask("compare-state before-update"), "equal");

        assertEach(today.ask("store-state after-update"), "stored");
        assertEach(released.ask("restore-state"), "restored");
        assertEach(released.ask("compare-state after-update"), "equal");
    }

    @Test
    void noKeyThatTheReleaseFinishedRunsAgain() {
        assertEach(today.ask("call-all before-update"), "replayed");
    }

    @Test
    void theReleaseReplaysWhatANewNodeFinished() {
        assertEach(today.ask("call-all after-update"), "ran");
        assertEach(released.ask("call-all after-update"), "replayed");
    }

    @Test
    void whenBothRaceForTheSameKeysEachBodyRunsOnce() {
        released.send("race");
        today.send("race");
        List<String> releasedAnswers = released.reply();
        List<String> todaysAnswers = today.reply();
        List<String> runs = new ArrayList<>(released.ask("list-runs"));
        runs.addAll(today.ask("list-runs"));
        runs.removeIf(String::isEmpty);

        assertThat(runs).as("the bodies that ran on %s", backend).hasSize(Race.KEYS * Variant.values().length);
        assertThat(releasedAnswers).containsExactlyInAnyOrderElementsOf(runs);
        assertThat(todaysAnswers).containsExactlyInAnyOrderElementsOf(runs);
    }

    @Test
    void aKeyThatOneVersionHoldsMakesTheOtherWaitForItsResult() {
        for (Variant variant : Variant.values()) {
            assertWaits(today, released, variant, release.name());
            assertWaits(released, today, variant, Version.TODAY.name());
        }
    }

    private void assertWaits(Node waiter, Node holder, Variant variant, String holderName) {
        String key = variant + " held-by-" + holderName;
        String description = key + " on " + backend;
        assertThat(holder.ask("hold " + key)).as(description).containsExactly("holding");
        List<String> meanwhile = waiter.ask("call " + key);
        List<String> holdersAnswer = holder.ask("finish");
        List<String> waitersAnswer = waiter.ask("finish");

        assertThat(meanwhile).as(description).containsExactly("waiting");
        assertThat(holdersAnswer).as(description).containsExactly(holderName);
        assertThat(waitersAnswer).as(description).containsExactly(holderName);
    }

    /** Each entry of the reply is {@code <subject>: <outcome>}. */
    private static void assertEach(List<String> reply, String outcome) {
        assertThat(reply)
                .filteredOn(entry -> !entry.endsWith(": " + outcome))
                .as("what was not %s", outcome)
                .isEmpty();
    }

    private static List<String> withSchema(List<String> store, String initialization) {
        List<String> settings = new ArrayList<>(store);
        settings.add("--extrafun.store.jdbc.initialize-schema=" + initialization);
        return settings;
    }
}
