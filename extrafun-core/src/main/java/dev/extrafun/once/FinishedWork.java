package dev.extrafun.once;

import dev.extrafun.internal.FailsAfterCommit;
import java.lang.System.Logger.Level;
import java.util.List;

/**
 * Fails a call whose work is done, without making that work run again. An exception inside a transaction would roll it
 * back and free the key, so there the failure waits for the commit. Where it cannot, it is logged.
 *
 * @param transactions those that decide whether the work counts
 */
record FinishedWork(List<OnceTransaction> transactions) {

    /** For the thread that made the call. */
    void failCall(RuntimeException failure) {
        if (transactions.size() == 1 && transactions.get(0) instanceof FailsAfterCommit transaction) {
            transaction.failAfterCommit(failure);
        } else {
            failStage(failure);
        }
    }

    /** For any thread, which must leave the transactions alone. */
    void failStage(RuntimeException failure) {
        if (transactions.isEmpty()) {
            throw failure;
        }
        System.getLogger(OnceRunner.class.getName()).log(Level.ERROR, failure.getMessage());
    }
}
