package dev.extrafun.lifecycle;

import java.util.Collection;
import java.util.Map;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The lifecycle verbs for objects of any type. Each does nothing for {@code null} or an object without the verb. */
public final class Lifecycle {

    private Lifecycle() {}

    /** Cancels a {@link Cancellable}, or a {@link Future} with an interrupt. */
    public static void cancel(@Nullable Object target) {
        if (target instanceof Cancellable cancellable) {
            cancellable.cancel();
        } else if (target instanceof Future<?> future) {
            future.cancel(true);
        }
    }

    /** Clears a {@link Clearable}, a {@link Collection} or a {@link Map}. An unmodifiable one throws as usual. */
    public static void clear(@Nullable Object target) {
        if (target instanceof Clearable clearable) {
            clearable.clear();
        } else if (target instanceof Collection<?> collection) {
            collection.clear();
        } else if (target instanceof Map<?, ?> map) {
            map.clear();
        }
    }

    /** Initializes an {@link Initializable}. */
    public static void init(@Nullable Object target) {
        if (target instanceof Initializable initializable) {
            initializable.init();
        }
    }

    /** Updates an {@link Updatable}. */
    public static void update(@Nullable Object target) {
        if (target instanceof Updatable updatable) {
            updatable.update();
        }
    }

    /** Uses a {@link Usable}. */
    public static void use(@Nullable Object target) {
        if (target instanceof Usable usable) {
            usable.use();
        }
    }
}
