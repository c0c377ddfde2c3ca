package dev.extrafun.internal;

/** A transaction that can fail its caller without undoing the work. Spring's {@code OnceTransaction} is one. */
public interface FailsAfterCommit {

    /** Throws {@code failure} at the caller of the commit, once the transaction has committed. */
    void failAfterCommit(RuntimeException failure);
}
