package dev.extrafun.state;

import static dev.extrafun.state.Tally.ID;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.SnapshotStoreContract;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.StoredSnapshot;
import dev.extrafun.testing.Warnings;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The guarantees of stored state that depend on the back end. */
abstract class StateContract {

    @RegisterExtension
    final Warnings warnings = new Warnings(StateManager.class);

    SnapshotStore snapshots;

    abstract SnapshotStore open(StoreSettings settings);

    @BeforeEach
    void openSnapshots() {
        snapshots = open(StoreSettings.of("test-" + UUID.randomUUID()));
    }

    @Test
    void stateSurvivesRestartsAndRevisionsCountOn() {
        Tally.start(snapshots).storeCounts(1, 2);
        Tally second = Tally.start(snapshots);
        assertThat(second.count).isEqualTo(2);

        assertThat(second.storeCounts(3).status().revision()).isEqualTo(3);
        assertThat(Tally.start(snapshots).count).isEqualTo(3);
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void aConflictFailsAndKeepsOneLosingSnapshotPerWriter() {
        Tally loser = Tally.start(snapshots);
        Tally otherLoser = Tally.start(snapshots);
        Tally.start(snapshots).storeCounts(1);

        for (Runnable lost : List.<Runnable>of(
                () -> loser.storeCounts(10), () -> loser.storeCounts(11), () -> otherLoser.storeCounts(20))) {
            assertThatThrownBy(lost::run)
                    .isInstanceOf(StateConflictException.class)
                    .hasMessageContainingAll("'tally'", "extrafun.state.instance", "extrafun.state.on-conflict");
        }

        assertThat(Tally.start(snapshots).count).isEqualTo(1);
        assertThat(keptCounts()).containsExactlyInAnyOrder(11L, 20L);
        assertThat(loser.status()).extracting("stores", "failures", "conflicts").containsExactly(0L, 2L, 2L);
    }

    @Test
    void restoringEndsAConflict() {
        Tally loser = Tally.start(snapshots);
        Tally.start(snapshots).storeCounts(1);

        assertThat(loser.registry.restore("tally")).isTrue();
        loser.storeCounts(loser.count + 1);

        assertThat(Tally.start(snapshots).count).isEqualTo(2);
    }

    @Test
    void overwritingLetsTheLaterWriteWinAndKeepsOneLosingSnapshotPerWriter() {
        Tally first = new Tally().startOn(Tally.registryOn(snapshots, OnConflict.OVERWRITE), 1);
        Tally second = new Tally().startOn(Tally.registryOn(snapshots, OnConflict.OVERWRITE), 1);

        first.storeCounts(1);
        second.storeCounts(10);
        first.storeCounts(2);
        second.storeCounts(20);

        assertThat(Tally.start(snapshots).count).isEqualTo(20);
        assertThat(second.status().revision()).isEqualTo(4);
        assertThat(keptCounts()).containsExactlyInAnyOrder(2L, 10L);
        assertThat(warnings.messages).hasSize(3).allMatch(message -> message.contains("overwritten"));
    }

    @Test
    void instancesDoNotConflict() {
        Tally.start(snapshots).storeCounts(1);
        Tally other = new Tally().startOn(new StateRegistry(() -> snapshots, Tally.CODEC, "b", OnConflict.FAIL), 1);

        assertThat(other.count).isZero();
        other.storeCounts(5);
        assertThat(Tally.start(snapshots).count).isEqualTo(1);
    }

    @Test
    void aWriteWhoseAnswerWasLostIsNoConflictAndIsNotTakenForUnchanged() {
        AtomicBoolean loseAnswer = new AtomicBoolean();
        SnapshotStore flaky = (SnapshotStore) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {SnapshotStore.class}, (self, method, arguments) -> {
                    Object answer = method.invoke(snapshots, arguments);
                    if (loseAnswer.getAndSet(false)) {
                        throw new StoreException("The connection broke.", "", null);
                    }
                    return answer;
                });
        Tally tally = Tally.start(flaky).storeCounts(1);
        loseAnswer.set(true);
        assertThatThrownBy(() -> tally.storeCounts(2)).isInstanceOf(StoreException.class);

        tally.count = 1;
        tally.registry.storeChanged();

        assertThat(Tally.start(snapshots).count).isEqualTo(1);
        assertThat(tally.status().revision()).isEqualTo(3);
        assertThat(snapshots.kept(ID)).isEmpty();
    }

    @Test
    void aDamagedSnapshotIsSetAsideAndItsPredecessorRestored() {
        Tally.start(snapshots).storeCounts(1, 2);
        String damaged = edit(text -> text.replace("\"count\":2", "\"count\":9"));

        Tally restored = Tally.start(snapshots);

        assertThat(restored.count).isEqualTo(1);
        assertThat(warnings.messages.get(0)).contains("'tally'", "checksum", "predecessor");
        assertThat(snapshots.kept(ID).values()).containsExactly(damaged.getBytes(UTF_8));
        assertThat(restored.status().revision()).isEqualTo(3);

        warnings.messages.clear();
        assertThat(Tally.start(snapshots).count).isEqualTo(1);
        assertThat(warnings.messages).isEmpty();

        edit(text -> "");
        assertThat(Tally.start(snapshots).count).isEqualTo(1);
    }

    @Test
    void damageFoundByAStoreNeverBecomesThePredecessor() {
        Tally tally = Tally.start(snapshots).storeCounts(1, 2);
        edit(text -> "junk");

        tally.storeCounts(3);

        assertThat(countIn(snapshots.previous(ID).orElseThrow())).isEqualTo(1);
        assertThat(snapshots.kept(ID).values()).containsExactly("junk".getBytes(UTF_8));
        assertThat(Tally.start(snapshots).count).isEqualTo(3);
    }

    @Test
    void withNoGoodSnapshotStartUpFailsAndNothingIsOverwritten() {
        Tally.start(snapshots).storeCounts(1);
        edit(text -> text.substring(0, text.length() / 2));
        assertRefused(new Tally(), 1, "no good snapshot", "has no predecessor");

        snapshots.replace(ID, snapshots.current(ID).orElseThrow().tag(), StoredSnapshot.of(new byte[0]));
        assertRefused(new Tally(), 1, "no good snapshot", "is empty", "its predecessor");
    }

    @Test
    void aNewerVersionFailsStartUpAndNothingIsOverwritten() {
        new Tally().startOn(Tally.registryOn(snapshots, OnConflict.FAIL), 3).storeCounts(1, 2);

        assertRefused(new Tally(), 2, "version 3", "version 2");
    }

    @Test
    void aNewerFormatIsNeverTakenForDamageOrOverwritten() {
        Tally running = new Tally().startOn(Tally.registryOn(snapshots, OnConflict.OVERWRITE), 1);
        running.storeCounts(1, 2);
        String newer = edit(text -> "{\"format\":2,\"anything\":true}");

        assertRefused(new Tally(), 1, "format 2", "Upgrade");
        assertThatThrownBy(() -> running.storeCounts(3)).hasMessageContaining("format 2");
        assertThat(snapshots.current(ID).orElseThrow().content())
                .asString(UTF_8)
                .isEqualTo(newer);
        assertThat(keptCounts()).containsExactly(3L);
    }

    @Test
    void aFailedMigrationFailsStartUpAndNothingIsOverwritten() {
        Tally.start(snapshots).storeCounts(1);

        assertRefused(new Tally(), 2, "from version 1 to 2", "does not override migrate");
    }

    @Test
    void aReleaseIsRolledBackByCopyingTheKeptSnapshotOverTheCurrentOne() {
        Tally.start(snapshots).storeCounts(1);
        Tally upgraded = new Tally() {
            @Override
            public State migrate(Snapshot old) {
                return old.as(State.class);
            }
        };
        upgraded.startOn(Tally.registryOn(snapshots, OnConflict.FAIL), 2).storeCounts(20, 21);

        String tag = snapshots.current(ID).orElseThrow().tag();
        snapshots.repair(ID, tag, new StoredSnapshot(tag, snapshots.kept(ID).get("version-1")));

        Tally rolledBack = Tally.start(snapshots);
        assertThat(rolledBack.count).isEqualTo(1);
        rolledBack.storeCounts(2);
        assertThat(Tally.start(snapshots).count).isEqualTo(2);
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void aStateThatIsTooLargeIsRefusedAndTheOldOneStays() {
        StateRegistry small = new StateRegistry(() -> snapshots, JsonCodec.create(100), "default", OnConflict.FAIL);
        Tally tally = new Tally().startOn(small, 1).storeCounts(1);
        tally.note = "x".repeat(100);

        assertThatThrownBy(() -> tally.storeCounts(2))
                .isInstanceOf(StateException.class)
                .hasMessageContainingAll("'tally'", "max-value-size");
        assertThat(Tally.start(snapshots).count).isEqualTo(1);
    }

    @Test
    void anyNameAndTextStayPlainData() {
        StateRegistry before = Tally.registryOn(snapshots, OnConflict.FAIL);
        for (String name : SnapshotStoreContract.AWKWARD_NAMES) {
            Tally tally = new Tally();
            tally.note = name;
            before.register(name, 1, tally);
        }
        before.storeAll();

        StateRegistry after = Tally.registryOn(snapshots, OnConflict.FAIL);
        assertThat(after.unclaimed(List.of())).hasSameSizeAs(SnapshotStoreContract.AWKWARD_NAMES);
        for (String name : SnapshotStoreContract.AWKWARD_NAMES) {
            Tally tally = new Tally();
            after.register(name, 1, tally);
            assertThat(tally.note).isEqualTo(name);
        }
        assertThat(after.unclaimed(List.of())).isEmpty();
    }

    private void assertRefused(Tally tally, int version, String... message) {
        String before = snapshots.current(ID).orElseThrow().tag();
        StateRegistry registry = Tally.registryOn(snapshots, OnConflict.OVERWRITE);

        assertThatThrownBy(() -> tally.startOn(registry, version))
                .isInstanceOf(StateException.class)
                .hasMessageContainingAll(message);

        registry.storeAll();
        assertThat(snapshots.current(ID).orElseThrow().tag()).isEqualTo(before);
    }

    private String edit(UnaryOperator<String> change) {
        StoredSnapshot current = snapshots.current(ID).orElseThrow();
        String changed = change.apply(new String(current.content(), UTF_8));
        snapshots.repair(ID, current.tag(), StoredSnapshot.of(changed.getBytes(UTF_8)));
        return changed;
    }

    private List<Long> keptCounts() {
        return snapshots.kept(ID).values().stream().map(StateContract::countIn).toList();
    }

    private static long countIn(byte[] snapshot) {
        try {
            return ((Tally.State) Tally.CODEC.decode(Envelope.parse(snapshot).state(), Tally.State.class)).count();
        } catch (Envelope.UnreadableException e) {
            throw new AssertionError(e);
        }
    }
}
