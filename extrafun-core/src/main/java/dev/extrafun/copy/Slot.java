package dev.extrafun.copy;

import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * A field or record component.
 *
 * @param index its place among the type's slots; an inherited field has the same index in every subclass
 * @param boxedType what a value is an instance of
 * @param reader the field, or a record's accessor, made accessible
 * @param copier gives a copy's value when the caller sets none
 */
record Slot(int index, String name, Class<?> type, Class<?> boxedType, AccessibleObject reader, FieldCopier copier) {

    /** Stands for the value of a field that the caller has not set. */
    static final Object UNCHANGED = new Object();

    Slot(int index, String name, Class<?> type, AccessibleObject reader, FieldCopier copier) {
        this(index, name, type, MethodType.methodType(type).wrap().returnType(), reader, copier);
    }

    /** Whether the compiler added it, as for an inner class's outer instance. */
    boolean isSynthetic() {
        return reader instanceof Field field && field.isSynthetic();
    }

    @Nullable
    Object copyFrom(Object template) {
        try {
            return copier.valueFor(template);
        } catch (ReflectiveOperationException e) {
            throw Reflection.unchecked(e);
        }
    }
}
