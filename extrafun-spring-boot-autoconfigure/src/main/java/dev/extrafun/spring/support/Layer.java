package dev.extrafun.spring.support;

/** The places of our advice in a proxy's chain, outermost first. All lie inside {@code @Async}, retry and security. */
public enum Layer {
    /** Outside the transaction. */
    TIMEOUT,
    /** Outside the transaction. */
    MEMORY_ONCE,
    /** Inside the transaction, and left out for a method without one. */
    COMMIT_STEP,
    /** Inside the transaction. */
    DURABLE_ONCE
}
