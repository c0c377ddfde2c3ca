package dev.extrafun.store;

import java.sql.Connection;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Where durable once keeps who is running a key, and what came of it. Applications use {@code OnceRunner}; this is for
 * those who write a {@link Store}.
 *
 * <p>A key has at most one record, which is running or done. A running record has an owner and a lease. Once the lease
 * is over, a claim with the same fingerprint takes it over. A record with a ttl expires that long after its lease or its
 * completion, and then counts as absent. All times are read from the store's clock.
 *
 * <p>Each method is atomic, safe for concurrent use and safe to repeat. It throws {@link StoreException} if the store
 * fails, or if it meets a record in a format that it does not know.
 */
public interface ClaimStore {

    /**
     * Gives the key to {@code claim} if it is free, or else tells what holds it.
     *
     * @param patience how much longer the caller may wait. A store need not block at all. One that blocks behind an
     *     uncommitted record cannot be interrupted, so it answers {@link Busy} after a second or so
     */
    Answer claim(Claim claim, Duration patience);

    /**
     * Starts the lease afresh. Returns false, and changes nothing, unless the record is running and this owner's. Rather
     * than block for much of the lease it should throw, and is then called again.
     */
    boolean renew(Claim claim);

    /**
     * Stores the result, also after the lease. Returns false, and changes nothing, unless the record is this owner's.
     * A result that is already there stays.
     *
     * @param result opaque, and may be empty
     * @throws ValueTooLargeException if the store will never take a result of this size. After any other failure the
     *     call is repeated
     */
    boolean complete(Claim claim, byte[] result);

    /** Frees the key. Returns false, and changes nothing, unless the record is running and this owner's. */
    boolean release(Claim claim);

    /** Removes a record that is done, or whose lease is over. Returns whether there was one that had not expired. */
    boolean forget(Key key);

    /** Removes up to {@code limit} expired records, and returns how many; none if the store expires them by itself. */
    int purge(int limit);

    /** Fails now, rather than at the first claim, if something such as a table is missing. */
    default void verify() {}

    /**
     * This store as seen from a transaction, with which its writes then commit or roll back. Empty if it cannot join.
     *
     * @param connections gives the transaction's connection to a data source, or null if it has none
     */
    default Optional<ClaimStore> joining(Function<DataSource, @Nullable Connection> connections) {
        return Optional.empty();
    }

    /**
     * What a record is found by.
     *
     * @param name the operation's name, any text; it is kept only so that people can tell records apart
     * @param id the digest of name and key, as 64 lower-case hexadecimal digits
     */
    record Key(String name, String id) {

        /** Checks the digits, on which stores rely to use them in paths. */
        public Key {
            Objects.requireNonNull(name, "name");
            requireHex("id", id, 64);
        }
    }

    /**
     * One caller's bid for a key.
     *
     * @param key what is claimed
     * @param owner unique to this bid, as 32 lower-case hexadecimal digits
     * @param fingerprint 64 such digits, or null, which matches any other
     * @param lease how long the claim holds without a renewal
     * @param ttl null for a record that never expires
     */
    record Claim(
            Key key,
            String owner,
            @Nullable String fingerprint,
            Duration lease,
            @Nullable Duration ttl) {

        /** Checks the digits. */
        public Claim {
            Objects.requireNonNull(key, "key");
            Objects.requireNonNull(lease, "lease");
            requireHex("owner", owner, 32);
            if (fingerprint != null) {
                requireHex("fingerprint", fingerprint, 64);
            }
        }

        /** Whether a record with the fingerprint {@code recorded} is for the same request. */
        public boolean matches(@Nullable String recorded) {
            return fingerprint == null || recorded == null || fingerprint.equals(recorded);
        }
    }

    /** What came of a claim. */
    sealed interface Answer {}

    /** The claim holds the key. */
    record Acquired() implements Answer {}

    /**
     * Another holds the key; ask again later.
     *
     * @param fingerprint the holder's, or null if it has none or cannot be seen yet
     * @param mayWait false if the asking transaction now holds a lock that the holder needs, or is the victim of a
     *     deadlock, so that waiting is futile
     */
    record Busy(@Nullable String fingerprint, boolean mayWait) implements Answer {}

    /** The key has a result. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over, never compared; a copy would double a large result.
    record Done(@Nullable String fingerprint, byte[] result) implements Answer {}

    private static void requireHex(String what, String value, int length) {
        boolean valid = value.length() == length;
        for (int i = 0; valid && i < length; i++) {
            char c = value.charAt(i);
            valid = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f');
        }
        if (!valid) {
            throw new IllegalArgumentException("A claim's " + what + " must be " + length + " lower-case hex digits");
        }
    }
}
