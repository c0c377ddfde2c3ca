package dev.extrafun.state;

/**
 * An object whose state is stored. Under Spring, a singleton bean of this type is stored periodically, on demand and at
 * shutdown.
 *
 * @param <S> the state, usually a record
 */
public interface Storable<S> {

    /**
     * Returns a consistent copy of the state, never null. It is called on other threads while the object is in use,
     * possibly on several at once, and the result is turned into JSON after it has returned. No lock of extrafun's is
     * held meanwhile, so the method may be {@code synchronized}. If it throws, the last snapshot stays.
     */
    S store();
}
