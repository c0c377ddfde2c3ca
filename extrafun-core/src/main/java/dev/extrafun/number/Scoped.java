package dev.extrafun.number;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import org.jspecify.annotations.Nullable;

/** A setting that the calling thread may replace for the length of a call. */
final class Scoped<V> {

    @SuppressWarnings("ThreadLocalUsage") // every instance is a constant
    private final ThreadLocal<@Nullable V> override = new ThreadLocal<>();

    private final V fallback;

    Scoped(V fallback) {
        this.fallback = fallback;
    }

    V get() {
        V value = override.get();
        return value == null ? fallback : value;
    }

    <T extends @Nullable Object, E extends Exception> T call(V value, ThrowingSupplier<T, E> body) throws E {
        V outer = override.get();
        override.set(value);
        try {
            return body.get();
        } finally {
            override.set(outer);
        }
    }

    <E extends Exception> void run(V value, ThrowingRunnable<E> body) throws E {
        call(value, () -> {
            body.run();
            return value;
        });
    }
}
