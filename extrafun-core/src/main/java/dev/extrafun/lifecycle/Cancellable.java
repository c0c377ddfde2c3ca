package dev.extrafun.lifecycle;

/** Work that can be told to stop. Under Spring, singleton beans of this type are cancelled at shutdown. */
public interface Cancellable {

    /** Asks the work to stop. Does nothing if it has already ended. */
    void cancel();
}
