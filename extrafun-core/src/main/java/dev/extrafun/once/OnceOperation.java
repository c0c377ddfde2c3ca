package dev.extrafun.once;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.internal.Mistakes;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * A named piece of work that runs once per key. Get one from {@link OnceRunner#operation} and keep it in a field; it is
 * safe for concurrent use.
 *
 * <p>The body runs on its caller's thread. Its first successful result, {@code null} included, goes to every later
 * caller: the same object in memory, and read from JSON when durable. If it throws, the exception reaches its own
 * caller unchanged and the key is free again. Callers that arrive meanwhile wait, and one of them runs next after a
 * failure. The key is held until the body has really exited, and a normal return is recorded even past a deadline.
 *
 * <p>Keys and fingerprints are exact: case, accents and spaces count. Numbers compare by value, so {@code 1}, {@code 1L}
 * and {@code new BigDecimal("1.00")} are one key, and {@code "1"} is another. Lists, arrays, sets, maps and records
 * compare by their parts. In a key, any other type compares by {@code equals} in memory; a durable key takes only
 * booleans, enums, UUIDs, currencies and {@code java.time} values besides. A call without a key has the key {@code
 * List.of()}. A fingerprint may also hold ordinary objects, which compare by the fields that they had before the body ran.
 *
 * <p>Every call may throw, without running the body:
 *
 * <ul>
 *   <li>{@link OnceInProgressException} if the key is still held after {@code max-wait}, or if the wait is interrupted,
 *       which keeps the interrupt flag;
 *   <li>{@link OnceMismatchException} if both this call and the first have a fingerprint, and they differ;
 *   <li>{@link IllegalArgumentException} for a null key, or a key or fingerprint that cannot be stored;
 *   <li>{@link IllegalStateException} if the body calls its own key, if a new key would exceed {@code max-keys}, or
 *       for a doubtful key in {@linkplain OnceRunner.Builder#strict strict} mode.
 * </ul>
 *
 * <p>A durable operation throws {@link dev.extrafun.store.StoreException} when its store fails, and {@link
 * dev.extrafun.store.JsonCodecException} for a result that cannot be stored or read back. The message says whether the
 * body has run. Either way the call is safe to repeat: finished work does not run again.
 *
 * @param <T> the result
 */
public abstract sealed class OnceOperation<T extends @Nullable Object> permits MemoryOperation, DurableOperation {

    final OperationSettings settings;
    final CallCounters counters;
    private final KeyRules keys;

    OnceOperation(OperationSettings settings, CallCounters counters, Mistakes mistakes) {
        this.settings = settings;
        this.counters = counters;
        this.keys = new KeyRules(settings.name(), settings.resultType() != null, mistakes);
    }

    /** Runs {@code body} once, or returns the result of the call that did. */
    public final <E extends Exception> T call(ThrowingSupplier<? extends T, E> body) throws E {
        return call(CanonicalForm.NONE, body);
    }

    /** Runs {@code body} once for {@code key}, or returns the result of the call that did. */
    public final <E extends Exception> T call(Object key, ThrowingSupplier<? extends T, E> body) throws E {
        return run(keys.key(key), null, Objects.requireNonNull(body, "body"));
    }

    /**
     * Like {@link #call(Object, ThrowingSupplier)}, and refuses a repeat whose {@code fingerprint} differs. Null is a
     * fingerprint like any other.
     */
    public final <E extends Exception> T call(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends T, E> body) throws E {
        return run(keys.key(key), keys.fingerprint(fingerprint), Objects.requireNonNull(body, "body"));
    }

    /**
     * Like {@link #call(Object, ThrowingSupplier)}, for work that counts when its stage completes.
     *
     * <p>Each caller gets a future of its own; cancelling it affects neither the work nor other callers. A caller that
     * finds the stage pending in this process is not blocked: its future follows that stage, also into failure, or
     * fails with {@link OnceInProgressException} after {@code max-wait}. A durable call does block while it asks the store,
     * and while another process holds the key.
     */
    public final <E extends Exception> CompletableFuture<T> callAsync(
            Object key, ThrowingSupplier<? extends CompletionStage<? extends T>, E> body) throws E {
        return runAsync(keys.key(key), null, Objects.requireNonNull(body, "body"));
    }

    /** Like {@link #callAsync(Object, ThrowingSupplier)}, and refuses a repeat whose {@code fingerprint} differs. */
    public final <E extends Exception> CompletableFuture<T> callAsync(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends CompletionStage<? extends T>, E> body)
            throws E {
        return runAsync(keys.key(key), keys.fingerprint(fingerprint), Objects.requireNonNull(body, "body"));
    }

    /**
     * A shortcut for the hottest paths: replays the call without a key if that takes no more than reading a field, and
     * otherwise returns {@code fallback}, so that the caller goes on to {@link #call(ThrowingSupplier)}. It always
     * returns {@code fallback} for a durable operation or one with a {@code ttl}.
     */
    public T replayOr(T fallback) {
        return fallback;
    }

    /**
     * Drops the result for {@code key}, so that the next call runs again. A body that is running keeps its key.
     *
     * @return whether there was anything to drop
     */
    public final boolean forget(Object key) {
        return drop(CanonicalForm.key(name(), key));
    }

    /** The name that this operation was defined with. */
    public final String name() {
        return settings.name();
    }

    /** What the calls in this process have come to so far. */
    public final OnceCounts counts() {
        return counters.read();
    }

    @Override
    public final String toString() {
        return OperationNames.quote(name()) + " (" + settings.describe() + ")";
    }

    // From here on keys and fingerprints are canonical, and a null fingerprint means that the call has none.

    abstract <E extends Exception> T run(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends T, E> body) throws E;

    abstract <E extends Exception> CompletableFuture<T> runAsync(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends CompletionStage<? extends T>, E> body)
            throws E;

    abstract boolean drop(Object key);

    final void requireMatch(@Nullable Object first, @Nullable Object repeat) {
        if (first != null && repeat != null && !MemoryFingerprint.matches(first, repeat)) {
            counters.mismatched();
            throw new OnceMismatchException(name());
        }
    }

    /** A body that returns no stage has still returned normally. */
    static <V extends @Nullable Object> CompletionStage<? extends V> orCompleted(
            @Nullable CompletionStage<? extends V> stage) {
        return stage != null ? stage : CompletableFuture.completedFuture(null);
    }
}
