package dev.extrafun.internal.json;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One place where a value does not come back as it was. It names fields and classes, and never a key or a value.
 *
 * @param path from the root to the field, such as {@code Order.lines[].price}
 * @param what completes a sentence that begins with the path
 * @param remedy whole sentences
 * @param ofContents whether it rests on what the value holds, which another thread may have changed meanwhile
 */
public record Finding(String path, String what, String remedy, boolean ofContents) {

    private static final String OR_LEAVE_OUT = " If it need not be stored, make it transient or add @JsonIgnore.";

    /** Returns the finding as a sentence about {@code subject}, which completes "In ...". */
    public String problem(String subject) {
        return "In " + subject + ", " + path + " " + what + ".";
    }

    static String rootOf(Type type) {
        Type raw = type instanceof ParameterizedType parameterized ? parameterized.getRawType() : type;
        return raw instanceof Class<?> named ? named.getSimpleName() : raw.getTypeName();
    }

    /** Returns the step to a property of {@code owner}. The name is null in an array, and a key in a map. */
    static String step(@Nullable Object owner, @Nullable String name) {
        boolean isMap =
                owner instanceof Map<?, ?> || (owner instanceof Class<?> type && Map.class.isAssignableFrom(type));
        return name == null || isMap ? "[]" : "." + name;
    }

    static Finding changed(String path) {
        return new Finding(
                path,
                "comes back from the store with another value",
                "A constructor, creator or deserializer receives the stored value, and must keep it as it is: move a"
                        + " conversion to a factory method. An Optional must not be null." + OR_LEAVE_OUT,
                true);
    }

    static Finding reordered(String path) {
        return new Finding(
                path,
                "comes back from the store in another order",
                "Declare it as a Map or Set, and let the constructor keep the order that it is given.",
                true);
    }

    static Finding otherClass(String path, Class<?> original, Class<?> copy) {
        return new Finding(
                path,
                "is a " + original.getName() + ", and comes back from the store as a " + copy.getName(),
                "Declare the class that it has, or give the declared type @JsonTypeInfo(use = NAME) and @JsonSubTypes."
                        + " Where a library declares Object, give it strings, numbers, dates, lists and maps.",
                false);
    }

    static Finding otherKind(String path, Object container, String lostTrait) {
        return new Finding(
                path,
                "is a " + container.getClass().getName() + " that " + lostTrait
                        + ", and comes back from the store without that",
                "Let the class create the container in a field initializer, or declare a type that says its kind, such"
                        + " as ConcurrentMap or SortedMap. If only the contents matter, store a plain copy, such as new"
                        + " LinkedHashMap<>(map) or List.copyOf(list).",
                false);
    }

    static Finding lazyEntity(String path) {
        return new Finding(
                path,
                "is a lazy reference to a JPA entity, which does not come back from the store",
                "Store a record of the values or the entity's id in place of the entity." + OR_LEAVE_OUT,
                false);
    }

    static Finding unreadable(String path, Throwable failure) {
        return new Finding(
                path,
                "cannot be read back from the store (" + failure.getClass().getSimpleName() + ")",
                "Make its constructor, creator or deserializer accept what was stored, and list each subtype in"
                        + " @JsonSubTypes." + OR_LEAVE_OUT,
                false);
    }

    static Finding overfull(String path, Object container) {
        return new Finding(
                path,
                "has stored contents that its " + container.getClass().getName()
                        + " does not take, so it is restored as a plain container",
                "Give the container room for them, or raise the version in @Persisted and trim them in migrate(Snapshot).",
                false);
    }

    static Finding nestedKeys(Class<?> keyType) {
        String name = keyType.getSimpleName();
        return new Finding(
                "a map with keys of " + name,
                "has entries whose keys differ only in how often they are wrapped in " + name
                        + "[...], and they are restored apart",
                "Raise the version in @Persisted, and merge them in migrate(Snapshot).",
                false);
    }

    static Finding dropped(String path) {
        return new Finding(
                path,
                "is stored, but its class has no such field, so ignoreUnknown drops it",
                "Add the field, or @JsonAlias to the one that replaced it. To drop it on purpose, name it in"
                        + " @JsonIgnoreProperties, or raise the version in @Persisted and override migrate(Snapshot).",
                false);
    }

    static Finding ordinal(String path, Class<?> enumType) {
        return new Finding(
                path,
                "is stored as a number, which is read as an ordinal of " + enumType.getName(),
                "Raise the version in @Persisted, and convert the number in migrate(Snapshot).",
                false);
    }
}
