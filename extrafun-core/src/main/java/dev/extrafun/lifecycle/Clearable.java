package dev.extrafun.lifecycle;

/** Something that can drop what it holds. */
public interface Clearable {

    /** Drops the contents, leaving the object empty and usable. */
    void clear();
}
