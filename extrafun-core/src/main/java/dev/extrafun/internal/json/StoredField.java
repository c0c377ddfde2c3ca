package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A field that is part of a stored value.
 *
 * @param name its name in JSON
 * @param step its place in a {@linkplain Finding#path path}
 * @param keeps which properties of its value are stored, by their names in JSON
 * @param handWritten whether the user's own serializer and deserializer handle it
 */
record StoredField(String name, String step, Field field, Predicate<String> keeps, boolean handWritten) {

    static final Predicate<String> ALL = name -> true;

    static StoredField of(Field field) {
        return new StoredField(field.getName(), "." + field.getName(), field, ALL, false);
    }

    /** Returns nothing for a property that is not one of the fields of {@code owner}. */
    static Optional<StoredField> of(
            Class<?> owner,
            String name,
            @Nullable Member member,
            AnnotationRules.Lookup annotations,
            AnnotationRules rules) {
        return Classes.fields(owner)
                .filter(field -> member instanceof Method accessor
                        ? accessor.getDeclaringClass() == owner
                                && accessor.getName().equals(field.getName())
                        : field.equals(member))
                .filter(Field::trySetAccessible)
                .findFirst()
                .map(field -> new StoredField(
                        name, "." + field.getName(), field, keeps(annotations), rules.isHandWritten(annotations)));
    }

    @Nullable
    Object valueIn(Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(field + " was opened, and yet cannot be read", e);
        }
    }

    private static Predicate<String> keeps(AnnotationRules.Lookup annotations) {
        Predicate<String> keeps = ALL;
        if (annotations.find(JsonIgnoreProperties.class) instanceof JsonIgnoreProperties ignored
                && !ignored.allowGetters()) {
            keeps = Predicate.not(List.of(ignored.value())::contains);
        }
        if (annotations.find(JsonIncludeProperties.class) instanceof JsonIncludeProperties included) {
            keeps = keeps.and(List.of(included.value())::contains);
        }
        return keeps;
    }
}
