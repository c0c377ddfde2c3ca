package dev.extrafun.internal.json;

import java.lang.reflect.Type;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a part of a value stands, and what its field's annotations say about it.
 *
 * @param field null for the root and for what a container holds
 */
record Place(@Nullable Place parent, String step, @Nullable StoredField field) {

    static Place rootOf(Type type) {
        return new Place(null, Finding.rootOf(type), null);
    }

    Place inside(String next) {
        return new Place(this, next, null);
    }

    /** In a recursive type, a field is one place at whatever depth. */
    Place at(StoredField next) {
        Class<?> ownerClass = next.field().getDeclaringClass();
        Place owner = this;
        // A generic class within itself, such as a pair of pairs, is no recursion.
        if (ownerClass.getTypeParameters().length == 0) {
            for (Place outer = this; outer.parent != null; outer = outer.parent) {
                if (outer.field != null && outer.field.field().getDeclaringClass() == ownerClass) {
                    owner = outer.parent;
                }
            }
        }
        return new Place(owner, next.step(), next);
    }

    /** See {@link StoredField#keeps}. */
    Predicate<String> keeps() {
        if (field != null) {
            return field.keeps();
        }
        return parent == null ? StoredField.ALL : parent.keeps();
    }

    /** See {@link StoredField#handWritten}. */
    boolean handWritten() {
        return field != null ? field.handWritten() : parent != null && parent.handWritten();
    }

    String path() {
        return parent == null ? step : parent.path() + step;
    }
}
