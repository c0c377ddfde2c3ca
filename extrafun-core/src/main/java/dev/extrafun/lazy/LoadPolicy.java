package dev.extrafun.lazy;

import dev.extrafun.task.TaskRunner;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Where a value's loads run, how long their results last, and how they went. Shared by all keys of one loader. */
final class LoadPolicy {

    static final LoadPolicy PLAIN = new LoadPolicy(LoaderSettings.DEFAULTS, null, null, System::nanoTime);

    private static final System.Logger LOG = System.getLogger(LazyOptional.class.getName());

    final LongAdder loads = new LongAdder();
    final LongAdder failures = new LongAdder();

    private final LoaderSettings settings;
    private final @Nullable Duration refresh;
    private final @Nullable TaskRunner workers;
    private final LongSupplier nanoClock;

    LoadPolicy(
            LoaderSettings settings, @Nullable Duration refresh, @Nullable TaskRunner workers, LongSupplier nanoClock) {
        Duration ttl = settings.ttl();
        if (refresh != null
                && (refresh.compareTo(Duration.ZERO) <= 0 || (ttl != null && refresh.compareTo(ttl) >= 0))) {
            throw new IllegalArgumentException(
                    "refresh must be more than zero and shorter than the ttl, but is " + refresh);
        }
        this.settings = settings;
        this.refresh = refresh;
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

    /**
     * Runs {@code reload} on a worker, apart from the caller's limit, and counts how it went. A failure, also that of a full
     * queue, is logged and never thrown.
     *
     * @param reload returns whether it has loaded
     * @param whenEnded runs once, at the latest when the timeout has passed
     */
    void reloadInBackground(String id, Callable<Boolean> reload, Runnable whenEnded) {
        TaskRunner runner = Objects.requireNonNull(workers).detached();
        Duration timeout = settings.timeout();
        CompletableFuture<Boolean> outcome;
        try {
            outcome = (timeout == null ? runner.withCancel(reload) : runner.withTimeout(timeout, reload))
                    .toCompletableFuture();
        } catch (RuntimeException notStarted) {
            outcome = CompletableFuture.failedFuture(notStarted);
        }
        var unused = outcome.whenComplete((loaded, failure) -> {
            whenEnded.run();
            if (failure != null) {
                LOG.log(
                        Level.WARNING,
                        "Could not refresh '" + id + "'. Its value stays, and the next attempt is in " + refresh
                                + " at the earliest.",
                        failure);
                failures.increment();
            } else if (loaded) {
                loads.increment();
            }
        });
    }

    boolean tracksAge() {
        return settings.ttl() != null || refresh != null;
    }

    long now() {
        return tracksAge() ? nanoClock.getAsLong() : 0;
    }

    boolean isFresh(long since) {
        Duration ttl = settings.ttl();
        return ttl == null || now() - since < TimeUnit.NANOSECONDS.convert(ttl);
    }

    boolean isDueForRefresh(long lastAttempt) {
        return refresh != null && now() - lastAttempt >= TimeUnit.NANOSECONDS.convert(refresh);
    }
}
