package dev.extrafun.once;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.internal.RoutingClaimStore;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives the durable operations of a runner their store, which is fetched at first use, and their transaction. */
final class DurableBackend {

    private final Supplier<ClaimStore> source;
    private final Supplier<@Nullable OnceTransaction> transactions;
    private final HeldKeys heldInOnlyDatabase = new HeldKeys();
    private final Map<ClaimStore, HeldKeys> heldByRoute = new ConcurrentHashMap<>();
    private volatile @Nullable ClaimStore store;

    /**
     * The store as one call reaches it.
     *
     * @param store stays in the call's database, on whichever thread it is used
     * @param heldKeys the keys that this runner holds there
     * @param transactions those that decide whether the call's result counts, innermost first
     * @param joined the store inside the last of them, or null if it takes part in none
     */
    record Access(
            ClaimStore store,
            HeldKeys heldKeys,
            List<OnceTransaction> transactions,
            @Nullable ClaimStore joined) {

        @Nullable
        OnceTransaction transaction() {
            return transactions.isEmpty() ? null : transactions.get(0);
        }

        ClaimStore claims() {
            return joined != null ? joined : store;
        }
    }

    DurableBackend(Supplier<ClaimStore> source, Supplier<@Nullable OnceTransaction> transactions) {
        this.source = source;
        this.transactions = transactions;
    }

    ClaimStore store() {
        ClaimStore known = store;
        if (known == null) {
            known = Objects.requireNonNull(source.get(), "The supplier of the store returned null");
            store = known;
        }
        return known;
    }

    Access access(String name, boolean joinTransaction) {
        ClaimStore claims = store();
        HeldKeys held = heldInOnlyDatabase;
        if (claims instanceof RoutingClaimStore routing) {
            claims = routing.current();
            held = heldByRoute.computeIfAbsent(claims, route -> new HeldKeys());
        }
        OnceTransaction transaction = joinTransaction ? transactions.get() : null;
        if (transaction == null) {
            return new Access(claims, held, List.of(), null);
        }
        if (transaction.isReadOnly()) {
            throw new IllegalStateException(OperationNames.quote(name)
                    + " is durable, so it cannot take part in a read-only transaction."
                    + " Make the transaction read-write, or set joinTransaction = false");
        }
        List<OnceTransaction> deciding = new ArrayList<>(1);
        ClaimStore joined = null;
        // A record that has committed together with the data stands, whatever becomes of transactions further out.
        for (OnceTransaction next = transaction; next != null; next = joined == null ? next.enclosing() : null) {
            if (!next.isReadOnly()) {
                deciding.add(next);
                joined = claims.joining(next::connectionTo).orElse(null);
            }
        }
        return new Access(claims, held, deciding, joined);
    }

    void retryFailedWrites() {
        heldInOnlyDatabase.retryFailedWrites();
        heldByRoute.values().forEach(HeldKeys::retryFailedWrites);
    }

    /** Drops the key of an operation that this process does not know, and which may not be durable at all. */
    boolean forgetUndefined(String name, Object key, boolean storeRequired) {
        String id;
        try {
            id = KeyDigest.id(name, key);
        } catch (IllegalArgumentException neverStored) {
            return false;
        }
        try {
            var unused = store();
        } catch (RuntimeException e) {
            if (storeRequired) {
                throw e;
            }
            // An application that keeps everything in memory need not have set up a store.
            System.getLogger(OnceRunner.class.getName())
                    .log(
                            Level.WARNING,
                            "Nothing of " + OperationNames.quote(name)
                                    + " was forgotten: it is not defined in this process,"
                                    + " and there is no store to look in. " + e.getMessage());
            return false;
        }
        return access(name, true).claims().forget(new ClaimStore.Key(name, id));
    }
}
