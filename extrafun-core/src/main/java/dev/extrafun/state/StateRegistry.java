package dev.extrafun.state;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreNames;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The {@link StateManager} of the objects registered with it. Spring registers beans and schedules stores; without
 * Spring, call {@link #register} at start-up and {@link #storeChanged} periodically and at shutdown. Thread-safe; starts
 * no thread.
 */
public final class StateRegistry implements StateManager {

    private final Supplier<SnapshotStore> snapshots;
    private final JsonCodec codec;
    private final String instance;
    private final OnConflict onConflict;
    private final Mistakes mistakes;
    private final Set<String> claimed = ConcurrentHashMap.newKeySet();
    private final Map<String, ManagedState> states = new ConcurrentSkipListMap<>();

    /**
     * Creates an empty registry.
     *
     * @param snapshots such as {@code store::snapshots}; not asked before an object is registered
     * @param instance tells this copy of the application from those that run at the same time, and stays the same across
     *     its restarts
     */
    public StateRegistry(Supplier<SnapshotStore> snapshots, JsonCodec codec, String instance, OnConflict onConflict) {
        this(snapshots, codec, instance, onConflict, false);
    }

    /**
     * Creates an empty registry, and chooses what happens to a state that would not come back as it was.
     *
     * @param strict whether storing or restoring it fails with a {@link StateException}, which leaves the snapshot as it
     *     is. Otherwise a warning names the field, once
     */
    public StateRegistry(
            Supplier<SnapshotStore> snapshots,
            JsonCodec codec,
            String instance,
            OnConflict onConflict,
            boolean strict) {
        this.mistakes = new Mistakes(strict);
        this.snapshots = Objects.requireNonNull(snapshots, "snapshots");
        this.codec = Objects.requireNonNull(codec, "codec");
        this.instance = Objects.requireNonNull(instance, "instance");
        this.onConflict = Objects.requireNonNull(onConflict, "onConflict");
    }

    /**
     * Takes on an object that is {@link Storable}, {@link Restorable} or both. Restores it if there is a snapshot, and
     * then in any case calls its {@link dev.extrafun.lifecycle.Initializable#init init}. After a failure it is not
     * registered, so that its empty state cannot replace a snapshot.
     *
     * @return whether there was a snapshot
     * @throws StateException if the name is taken, the state's type cannot be rebuilt, or the snapshot cannot be used
     */
    public boolean register(String name, int version, Object target) {
        return register(name, version, target, target.getClass());
    }

    /**
     * Registers an object of a generic class, as {@link #register(String, int, Object)} does.
     *
     * @param declaredType gives the type arguments that the class of {@code target} leaves open
     */
    public boolean register(String name, int version, Object target, Type declaredType) {
        SnapshotId id = new SnapshotId(instance, name);
        StateHolder holder = new StateHolder(name, version, target, declaredType, codec, mistakes);
        if (!claimed.add(name)) {
            throw new StateException(
                    "Two objects have the state name " + MessageText.quote(name) + ".",
                    "Give each its own name.",
                    null);
        }
        try {
            ManagedState state = new ManagedState(id, holder, snapshots.get(), onConflict);
            boolean found = state.restore();
            // The state is listed before the object's init runs, because init may call store(name).
            states.put(name, state);
            holder.init();
            return found;
        } catch (RuntimeException | Error e) {
            unregister(name);
            throw e;
        }
    }

    /** Lets go of an object without storing it, and leaves its snapshots. Does nothing for an unknown name. */
    public void unregister(String name) {
        states.remove(name);
        claimed.remove(name);
    }

    @Override
    public void store(String name) {
        find(name, StateHolder::isStorable, "Storable").store(false);
    }

    @Override
    public void storeAll() {
        storeEach(false);
    }

    /** Does what {@link #storeAll} does, for the states whose JSON has changed or whose snapshot has disappeared. */
    public void storeChanged() {
        storeEach(true);
    }

    @Override
    public boolean restore(String name) {
        ManagedState state = find(name, StateHolder::isRestorable, "Restorable");
        boolean found = state.restore();
        if (found) {
            state.holder().init();
        }
        return found;
    }

    /**
     * Makes the next write of each state use a new writer id. Call it before a checkpoint of the process, as with CRaC,
     * and after each restore from one. Processes that shared an id would take each other's snapshots for their own, and
     * overwrite them without a conflict. Spring calls it whenever the context stops or starts. It does not touch the store.
     */
    public void renewWriterIds() {
        states.values().forEach(ManagedState::renewWriterId);
    }

    /** Describes the registered states, in the order of their names, without waiting for the store. */
    public List<StateStatus> status() {
        return states.values().stream().map(ManagedState::status).toList();
    }

    /**
     * Lists this instance's snapshots that belong to no registered object, as a renamed one leaves behind.
     *
     * @param expected names that may still be registered
     * @return names in {@linkplain StoreNames#portable portable} form
     */
    public List<String> unclaimed(Collection<String> expected) {
        Set<String> stored = new TreeSet<>(snapshots.get().names(instance));
        claimed.forEach(name -> stored.remove(StoreNames.portable(name)));
        expected.forEach(name -> stored.remove(StoreNames.portable(name)));
        return List.copyOf(stored);
    }

    private void storeEach(boolean onlyIfChanged) {
        Throwable first = null;
        for (ManagedState state : states.values()) {
            try {
                if (state.holder().isStorable()) {
                    state.store(onlyIfChanged);
                }
            } catch (RuntimeException | Error e) {
                if (first == null) {
                    first = e;
                } else if (!e.equals(first)) {
                    first.addSuppressed(e);
                }
            }
        }
        if (first instanceof Error error) {
            throw error;
        }
        if (first != null) {
            throw (RuntimeException) first;
        }
    }

    private ManagedState find(String name, Predicate<StateHolder> ability, String abilityName) {
        ManagedState state = states.get(Objects.requireNonNull(name, "name"));
        if (state == null || !ability.test(state.holder())) {
            List<String> known = states.entrySet().stream()
                    .filter(entry -> ability.test(entry.getValue().holder()))
                    .map(entry -> MessageText.quote(entry.getKey()))
                    .toList();
            throw new IllegalArgumentException("No " + abilityName + " has the state name " + MessageText.quote(name)
                    + ". The names are " + known + ".");
        }
        return state;
    }
}
