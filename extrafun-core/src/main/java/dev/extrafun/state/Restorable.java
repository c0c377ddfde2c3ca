package dev.extrafun.state;

/**
 * An object that takes its state from a snapshot. Under Spring, a singleton bean of this type is restored after its
 * {@code @PostConstruct} method and before any other bean receives it.
 *
 * @param <S> the state, usually a record
 */
public interface Restorable<S> {

    /** Replaces the object's state. Not called when there is no snapshot. If it throws at start-up, start-up fails. */
    void restore(S state);

    /**
     * Converts a snapshot of any older {@linkplain Persisted#version version} to the current state, which is then passed
     * to {@link #restore}. It can run again after a restart, until the new state has been stored. The default refuses.
     */
    default S migrate(Snapshot old) {
        throw new UnsupportedOperationException(getClass().getName() + " does not override migrate(Snapshot)");
    }
}
