package dev.extrafun.lifecycle;

/** Something that puts off costly work until asked. Under Spring, {@link #update} precedes each store. */
public interface Updatable {

    /** Brings the object's state up to date. */
    void update();
}
