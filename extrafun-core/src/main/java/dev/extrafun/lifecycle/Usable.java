package dev.extrafun.lifecycle;

/** Something that can be made the current choice, such as a profile or a connection. */
public interface Usable {

    /** Puts the object to use. */
    void use();
}
