package dev.extrafun.lifecycle;

/** Something with a deferred set-up. Under Spring, {@link #init} follows a bean's restore. */
public interface Initializable {

    /** Sets the object up, or sets it up again from what it already knows. */
    void init();
}
