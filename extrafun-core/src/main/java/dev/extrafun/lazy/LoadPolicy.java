package dev.extrafun.lazy;

import dev.extrafun.task.TaskRunner;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Where a value's loads run, how long their results last, and how they went. Shared by all keys of one loader. */
final class LoadPolicy {

    static final LoadPolicy PLAIN = new LoadPolicy(LoaderSettings.DEFAULTS, null, System::nanoTime);

    final LongAdder loads = new LongAdder();
    final LongAdder failures = new LongAdder();

    private final LoaderSettings settings;
    private final @Nullable TaskRunner workers;
    private final LongSupplier nanoClock;

    LoadPolicy(LoaderSettings settings, @Nullable TaskRunner workers, LongSupplier nanoClock) {
        this.settings = settings;
        this.workers = workers;
        this.nanoClock = nanoClock;
    }

    <T extends @Nullable Object> T run(Callable<T> body) throws Exception {
        Duration timeout = settings.timeout();
        try {
            T value = timeout == null
                    ? body.call()
                    : Objects.requireNonNull(workers).within(timeout, body::call);
            loads.increment();
            return value;
        } catch (Throwable thrown) {
            failures.increment();
            throw thrown;
        }
    }

    boolean expires() {
        return settings.ttl() != null;
    }

    long now() {
        return expires() ? nanoClock.getAsLong() : 0;
    }

    boolean isFresh(long since) {
        Duration ttl = settings.ttl();
        return ttl == null || now() - since < TimeUnit.NANOSECONDS.convert(ttl);
    }
}
