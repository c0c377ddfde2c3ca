package dev.extrafun.once;

import org.jspecify.annotations.Nullable;

/** A result in memory that cannot stand in the map by itself: it is null, has a fingerprint, or expires. */
sealed class MemoryResult permits MemoryResult.Expiring {

    private static final MemoryResult NULL = new MemoryResult(null, null);

    final @Nullable Object result;
    final @Nullable Object fingerprint;

    private MemoryResult(@Nullable Object result, @Nullable Object fingerprint) {
        this.result = result;
        this.fingerprint = fingerprint;
    }

    /** The smallest map value for a result that is kept for ever. */
    static Object lasting(@Nullable Object result, @Nullable Object fingerprint) {
        if (fingerprint != null) {
            return new MemoryResult(result, fingerprint);
        }
        return result == null ? NULL : result;
    }

    /** A result with a ttl, and its own node in an {@link ExpiryQueue}. */
    static final class Expiring extends MemoryResult {

        final Object key;
        final long expiresAt;

        @Nullable
        Expiring older;

        @Nullable
        Expiring newer;

        Expiring(Object key, @Nullable Object result, @Nullable Object fingerprint, long expiresAt) {
            super(result, fingerprint);
            this.key = key;
            this.expiresAt = expiresAt;
        }

        boolean isExpired(long now) {
            return now - expiresAt >= 0;
        }
    }
}
