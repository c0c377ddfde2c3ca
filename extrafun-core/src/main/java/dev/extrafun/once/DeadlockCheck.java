package dev.extrafun.once;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.extrafun.once.DurableBackend.Access;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.internal.JoinedClaimStore;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether one waiting call is part of a circle of callers who each wait for a key that the next one holds. They
 * may be on several nodes, so they tell each other through the store.
 *
 * <p>For each key that its thread holds, a caller posts a <em>notice</em>: a short-lived record whose id is derived from
 * that key, and whose fingerprint is the id of the key that it waits for. It then follows the notices from the key that it
 * wants. If they lead back to one of its own, there is a circle, and the member who waits for the greatest id gives way.
 *
 * <p>Nothing is written until a caller who holds keys has waited for a while.
 */
final class DeadlockCheck implements AutoCloseable {

    private static final String NOTICES = "extrafun-waits";

    private static final long INTERVAL_NANOS = MILLISECONDS.toNanos(250);

    /** The notices of a process that dies count for this long, and are purged after as long again. */
    private static final Duration NOTICE_LEASE = Duration.ofSeconds(2);

    /** A caller with more keys posts them in turns, so that it does not neglect the key that it waits for. */
    private static final int MOST_NOTICES_PER_CHECK = 50;

    private final Access access;
    private final Claim wanted;
    private long lastCheck = System.nanoTime();

    /** Null until the first check, which most calls never reach. */
    private @Nullable Notices notices;

    DeadlockCheck(Access access, Claim wanted) {
        this.access = access;
        this.wanted = wanted;
    }

    /** Whether this caller must stop waiting, so that the others can go on. Call it between two looks at the key. */
    boolean mustGiveWay() {
        if (System.nanoTime() - lastCheck < INTERVAL_NANOS
                || (access.joined() instanceof JoinedClaimStore joined && joined.sharesPoolWithOutside())) {
            return false;
        }
        if (notices == null) {
            notices = new Notices(access.heldKeys().idsHeldByThisThread());
        }
        if (notices.heldIds.isEmpty()) {
            return false;
        }
        try {
            notices.postNext();
            return isChosenInACircle(notices.heldIds);
        } catch (StoreException e) {
            // If the store is down, the next look at the key says so.
            return false;
        } finally {
            lastCheck = System.nanoTime();
        }
    }

    @Override
    public void close() {
        if (notices != null) {
            notices.withdraw();
        }
    }

    private boolean isChosenInACircle(Set<String> heldIds) {
        Set<String> awaited = new HashSet<>();
        String id = wanted.key().id();
        while (id != null && awaited.add(id)) {
            if (heldIds.contains(id)) {
                return Collections.max(awaited).equals(wanted.key().id());
            }
            id = awaitedByHolderOf(id);
        }
        return false;
    }

    /** A store is read by claiming. A claim that gets through has found no notice, and is taken back. */
    private @Nullable String awaitedByHolderOf(String id) {
        Claim probe = notice(id, null);
        Answer answer = access.store().claim(probe, Duration.ZERO);
        if (answer instanceof Acquired) {
            access.store().release(probe);
        }
        return answer instanceof Busy busy ? busy.fingerprint() : null;
    }

    private Claim notice(String heldId, @Nullable String awaitedId) {
        ClaimStore.Key key = new ClaimStore.Key(NOTICES, KeyDigest.id(NOTICES, heldId));
        return new Claim(key, wanted.owner(), awaitedId, NOTICE_LEASE, NOTICE_LEASE);
    }

    /** This caller's own notices. */
    private final class Notices {

        final Set<String> heldIds;
        private final Deque<String> toPost;
        private final Set<Claim> posted = new HashSet<>();

        Notices(Set<String> heldIds) {
            this.heldIds = heldIds;
            this.toPost = new ArrayDeque<>(heldIds);
        }

        /** Posting again puts back a notice that has lapsed, or whose place another caller's probe had taken. */
        void postNext() {
            for (int i = 0; i < Math.min(heldIds.size(), MOST_NOTICES_PER_CHECK); i++) {
                String heldId = toPost.removeFirst();
                toPost.addLast(heldId);
                Claim notice = notice(heldId, wanted.key().id());
                posted.add(notice);
                access.store().claim(notice, Duration.ZERO);
            }
        }

        void withdraw() {
            try {
                posted.forEach(access.store()::release);
            } catch (RuntimeException e) {
                // They lapse by themselves. The caller may have its key by now, and must go on to use or free it.
            }
        }
    }
}
