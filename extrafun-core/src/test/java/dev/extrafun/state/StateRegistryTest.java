package dev.extrafun.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.lifecycle.Initializable;
import dev.extrafun.lifecycle.Updatable;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.memory.MemoryStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class StateRegistryTest {

    private final SnapshotStore snapshots = new MemoryStore().snapshots();
    private final StateRegistry registry = restart();

    static class Box<T> implements Storable<T>, Restorable<T> {
        T value;

        @Override
        public T store() {
            return value;
        }

        @Override
        public void restore(T state) {
            value = state;
        }
    }

    static class Shelves<E> extends Box<Map<Long, List<? extends E>[]>> {}

    static class Animal {
        String name = "a";
    }

    static final class Dog extends Animal {
        int tricks = 1;
    }

    static final class Chain {
        Chain next;
    }

    @Test
    void onlyChangedStateIsStoredUnlessAskedFor() {
        Tally tally = new Tally().startOn(registry, 1);
        registry.storeChanged();
        registry.storeChanged();
        assertThat(tally.status().stores()).isEqualTo(1);

        tally.count++;
        registry.storeChanged();
        registry.storeAll();
        assertThat(tally.status().stores()).isEqualTo(3);

        Tally restored = Tally.start(snapshots);
        restored.registry.storeChanged();
        assertThat(restored.status()).extracting("revision", "stores").containsExactly(3L, 0L);
        assertThat(restored.status().storedAt())
                .isNotNull()
                .isEqualTo(tally.status().storedAt());
    }

    @Test
    void aWriterWithoutChangesLeavesItsSuccessorAlone() {
        Tally old = Tally.start(snapshots).storeCounts(1);
        Tally successor = Tally.start(snapshots).storeCounts(2);

        old.registry.storeChanged();

        assertThat(successor.storeCounts(3).status().conflicts()).isZero();
    }

    @Test
    void initFollowsEachRestoreAndUpdatePrecedesEachStore() {
        List<String> calls = new ArrayList<>();
        class Verbs extends Tally implements Initializable, Updatable {
            @Override
            public void init() {
                calls.add("init " + count);
            }

            @Override
            public void update() {
                calls.add("update " + ++count);
            }
        }

        new Verbs().startOn(registry, 1);
        assertThat(registry.restore("tally")).isFalse();
        registry.store("tally");
        new Verbs().startOn(restart(), 1).registry.restore("tally");

        assertThat(calls).containsExactly("init 0", "update 1", "init 1", "init 1");
    }

    @Test
    void aMigrationSeesTheOldStateInAnyShapeAndTheOldSnapshotIsKept() {
        Tally.start(snapshots).storeCounts(7);
        byte[] original = snapshots.current(Tally.ID).orElseThrow().content();
        record OnlyCount(int count) {}
        class Second extends Box<List<String>> {
            @Override
            public List<String> migrate(Snapshot old) {
                Map<String, String> texts = old.as(new TypeRef<>() {});
                return List.of(
                        "v" + old.version(), texts.get("count"), "" + old.as(OnlyCount.class), "" + old.as(Map.class));
            }
        }
        Second second = new Second();

        registry.register("tally", 3, second);
        registry.storeChanged();

        assertThat(second.value).containsExactly("v1", "7", "OnlyCount[count=7]", "{count=7, note=}");
        assertThat(snapshots.current(Tally.ID).orElseThrow().content())
                .asString(UTF_8)
                .contains("\"version\":3");
        assertThat(snapshots.kept(Tally.ID)).containsEntry("version-1", original);
    }

    @Test
    void aMigratedStateIsStoredEvenIfItsJsonIsTheSame() {
        Tally.start(snapshots).storeCounts(7);
        Tally second = new Tally() {
            @Override
            public State migrate(Snapshot old) {
                return old.as(State.class);
            }
        };

        second.startOn(registry, 2).registry.storeChanged();

        assertThat(new Tally().startOn(restart(), 2).count).isEqualTo(7);
    }

    @Test
    void aRenamedFieldFailsInsteadOfLosingItsValue() {
        Tally.start(snapshots).storeCounts(7);
        record Renamed(long total, String note) {}

        assertThatThrownBy(() -> registry.register("tally", 1, new Box<Renamed>() {}))
                .isInstanceOf(StateException.class)
                .hasMessageContainingAll("count", "raise the version");
    }

    @Test
    void anAddedFieldNeedsNoMigration() {
        Tally.start(snapshots).storeCounts(7);
        record Grown(long count, String note, int added) {}
        Box<Grown> grown = new Box<>() {};

        registry.register("tally", 1, grown);

        assertThat(grown.value).isEqualTo(new Grown(7, "", 0));
    }

    @Test
    @SuppressWarnings({"unchecked", "rawtypes"})
    void theStateComesBackWithItsFullGenericType() {
        Shelves<Tally.State> shelves = new Shelves<>() {};
        shelves.value = Map.of(1L, new List[] {List.of(new Tally.State(2, "x"))});
        registry.register("shelves", 1, shelves);
        registry.storeAll();

        Shelves<Tally.State> restored = new Shelves<>();
        restart().register("shelves", 1, restored, new TypeRef<Shelves<Tally.State>>() {}.type);

        assertThat(restored.value.get(1L)[0]).isEqualTo(List.of(new Tally.State(2, "x")));
    }

    @Test
    void mistakesAreRefusedAtRegistration() {
        new Tally().startOn(registry, 1);

        assertThatThrownBy(() -> new Tally().startOn(registry, 1)).hasMessageContaining("Two objects");
        assertThatThrownBy(() -> registry.register("a", 0, new Tally())).hasMessageContaining("version 0");
        assertThatThrownBy(() -> registry.register("a", 1, "text")).hasMessageContaining("neither stored nor restored");
        assertThatThrownBy(() -> registry.register("a", 1, new Shelves<String>()))
                .hasMessageContaining("is not known");
        assertThatThrownBy(() -> registry.register("a", 1, new Box<Map<String, Object>>() {}))
                .hasMessageContainingAll("'a'", "could never be restored", "java.lang.Object");
        assertThat(registry.status()).extracting("name").containsExactly("tally");
    }

    @Test
    void aTypeReferenceMustBeComplete() {
        assertThatIllegalArgumentException().isThrownBy(StateRegistryTest::openReference);
    }

    @Test
    void anObjectMayOnlyStoreOrOnlyRestore() {
        Tally.start(snapshots).storeCounts(1);
        registry.register("tally", 1, (Storable<Tally.State>) () -> new Tally.State(2, ""));
        registry.storeAll();
        AtomicReference<Tally.State> seen = new AtomicReference<>();
        StateRegistry reader = restart();
        reader.register(
                "tally", 1, (Restorable<Tally.State>) seen::set, new TypeRef<Restorable<Tally.State>>() {}.type);
        reader.storeAll();

        assertThat(seen.get().count()).isEqualTo(2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> registry.restore("tally"))
                .withMessageContaining("No Restorable");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> reader.store("tally"))
                .withMessageContaining("No Storable");
    }

    @Test
    void anUnknownNameIsShownOnOneShortLineWithTheKnownOnes() {
        new Tally().startOn(registry, 1);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> registry.store("a\n\0" + "x".repeat(10_000)))
                .withMessage("No Storable has the state name 'a??" + "x".repeat(77) + "...'. The names are ['tally'].");
    }

    @Test
    void aStateThatCouldNotBeRestoredIsNotStored() {
        Box<Animal> box = new Box<>() {};
        box.value = new Animal();
        registry.register("tally", 1, box);
        registry.storeAll();

        box.value = new Dog();
        assertThatThrownBy(registry::storeAll).hasMessageContainingAll("could not be restored", "tricks");
        box.value = null;
        assertThatThrownBy(registry::storeAll).hasMessageContaining("store() returned null");

        assertThat(registry.status().get(0)).extracting("revision", "failures").containsExactly(1L, 2L);
    }

    @Test
    void aStateThatIsNestedTooDeeplyIsRefusedAndTheOldOneStays() {
        Box<Chain> box = new Box<>() {};
        box.value = new Chain();
        registry.register("tally", 1, box);
        registry.storeAll();
        box.value.next = new Chain();
        box.value.next.next = box.value;

        assertThatThrownBy(registry::storeAll)
                .isInstanceOf(StateException.class)
                .hasMessageContaining("more than 500 levels");
        assertThat(registry.restore("tally")).isTrue();
        assertThat(box.value.next).isNull();
    }

    @Test
    void oneFailureDoesNotKeepTheOtherStatesFromBeingStored() {
        registry.register("a", 1, (Storable<String>) () -> {
            throw new IllegalStateException("first");
        });
        registry.register("b", 1, (Storable<String>) () -> {
            throw new AssertionError("second");
        });
        new Tally().startOn(registry, 1).count = 5;

        assertThatThrownBy(registry::storeAll)
                .hasMessageContainingAll("'a'", "first")
                .hasSuppressedException(new AssertionError("second"));
        assertThat(Tally.start(snapshots).count).isEqualTo(5);
    }

    @Test
    void aFailedInitLeavesTheObjectUnregistered() {
        class Broken extends Tally implements Initializable {
            @Override
            public void init() {
                throw new IllegalStateException("broken");
            }
        }

        assertThatThrownBy(() -> new Broken().startOn(registry, 1)).hasMessageContainingAll("init()", "broken");

        registry.storeAll();
        assertThat(snapshots.current(Tally.ID)).isEmpty();
        assertThat(registry.register("tally", 1, new Tally())).isFalse();
    }

    @Test
    void snapshotsThatNobodyHasOrExpectsAreUnclaimed() {
        List.of("a", "b", "c").forEach(name -> registry.register(name, 1, new Tally()));
        registry.storeAll();
        StateRegistry next = restart();
        next.register("a", 1, new Tally());

        assertThat(next.unclaimed(List.of("b"))).containsExactly("c");
    }

    private static <T> TypeRef<List<T>> openReference() {
        return new TypeRef<>() {};
    }

    private StateRegistry restart() {
        return Tally.registryOn(snapshots, OnConflict.FAIL);
    }
}
