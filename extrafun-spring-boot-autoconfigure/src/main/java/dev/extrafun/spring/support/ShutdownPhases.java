package dev.extrafun.spring.support;

/**
 * The {@code SmartLifecycle} phases of shutdown, which stop in this order. All come after the web server and Spring's
 * executors have drained, and before the Redis client and the {@code DataSource} close.
 */
public final class ShutdownPhases {

    /** {@code Cancellable} beans are cancelled first, so that the tasks they run need not use up the grace period. */
    public static final int CANCELLABLE_BEANS = 3_000;

    /** Tasks get their grace period and are then cancelled. */
    public static final int TASKS = 2_000;

    /** State is stored for the last time. */
    public static final int FINAL_STORE = 1_000;

    private ShutdownPhases() {}
}
