package dev.extrafun.once;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transactions that one call runs in, innermost first, seen as one: it commits when the last of them has, and rolls
 * back with the first that does. There are several where transactions on different resources are open at once.
 */
final class TransactionChain {

    /** The last transaction is the outermost one, or the one that the store has joined. */
    interface Follower {

        /** One of the transactions is about to commit. An exception rolls it back. */
        void beforeCommit(boolean last);

        /** A transaction has committed, and only the last one is still open. Never throws. */
        void onlyLastIsOpen();

        /** Called once. {@code lastIsOpen} says that an inner transaction has rolled back. Never throws. */
        void ended(boolean committed, boolean lastIsOpen);
    }

    private final OnceTransaction last;

    /** Changed only on the transactions' thread. Empty once the chain has ended. */
    private volatile List<OnceTransaction> open;

    TransactionChain(List<OnceTransaction> transactions) {
        this.open = transactions;
        this.last = transactions.get(transactions.size() - 1);
    }

    void reportTo(Follower follower) {
        for (OnceTransaction transaction : open) {
            transaction.addListener(new OnceTransaction.Listener() {
                @Override
                public void beforeCommit() {
                    if (!open.isEmpty()) {
                        follower.beforeCommit(transaction == last);
                    }
                }

                @Override
                public void ended(boolean committed) {
                    if (!open.isEmpty()) {
                        oneEnded(transaction, committed, follower);
                    }
                }
            });
        }
    }

    boolean hasInnerTransactions() {
        return open.size() > 1;
    }

    /** Whether work in {@code asking} shares the fate of this chain, and so may see what is pending in it. */
    boolean isSharedBy(@Nullable OnceTransaction asking) {
        List<OnceTransaction> seen = open;
        OnceTransaction candidate = seen.isEmpty() ? null : asking;
        while (candidate != null && candidate != seen.get(0)) {
            candidate = candidate.enclosing();
        }
        return candidate != null;
    }

    private void oneEnded(OnceTransaction transaction, boolean committed, Follower follower) {
        List<OnceTransaction> rest = open.size() == 1
                ? List.of()
                : open.stream().filter(other -> other != transaction).toList();
        open = committed ? rest : List.of();
        if (open.isEmpty()) {
            follower.ended(committed, rest.contains(last));
        } else if (rest.equals(List.of(last))) {
            follower.onlyLastIsOpen();
        }
    }
}
