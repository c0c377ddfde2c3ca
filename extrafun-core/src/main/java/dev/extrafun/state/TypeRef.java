package dev.extrafun.state;

import java.lang.reflect.Type;

/**
 * Names a generic type, through an anonymous subclass: {@code new TypeRef<List<Order>>() {}}.
 *
 * @param <T> the type, without type variables
 */
public abstract class TypeRef<T> {

    final Type type;

    /** Captures the type argument of the subclass. */
    protected TypeRef() {
        this.type = TypeArguments.find(getClass(), TypeRef.class)
                .orElseThrow(() -> new IllegalArgumentException(getClass().getName()
                        + " does not name a complete type. Write it out, as in new TypeRef<List<Order>>() {}."));
    }
}
