package dev.extrafun.lazy;

import dev.extrafun.lifecycle.Clearable;
import dev.extrafun.task.Registration;
import dev.extrafun.task.TaskContext;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value that exists but may not be at hand yet. It is thread-safe, and {@code null} is a value like any other.
 *
 * <p>Concurrent callers share one load and its result or failure, but a failure is not kept: the next call tries again. A
 * load runs on its first caller's thread, under no lock; if that caller is cancelled or expires, a waiter takes over. A
 * cycle of loaders throws {@link IllegalStateException} instead of hanging. Instances are equal only to themselves, and
 * {@link #toString} never loads.
 *
 * @param <T> the value
 */
public final class LazyOptional<T extends @Nullable Object> implements Supplier<T>, Clearable {

    private static final String GENERIC = "generic";

    private final String id;
    private final @Nullable Callable<? extends T> loader;
    private final LoadPolicy policy;
    private final Object identity;
    private final Object lock = new Object();

    /** The known value again, unless it is null or its age matters, so that the usual {@link #get} is one read. */
    private volatile @Nullable T lasting;

    private volatile @Nullable KnownValue<T> known;

    /** The running loads whose result may still be kept, oldest first. Guarded by {@link #lock}. */
    private final List<Load<T>> loads = new ArrayList<>(0);

    LazyOptional(String id, @Nullable Callable<? extends T> loader, LoadPolicy policy, @Nullable Object identity) {
        this.id = Objects.requireNonNull(id, "id must not be null");
        this.loader = loader;
        this.policy = policy;
        this.identity = identity == null ? lock : identity;
    }

    /** An unknown value with the id {@code "generic"} and no loader. */
    public static <T extends @Nullable Object> LazyOptional<T> unknown() {
        return unknown(GENERIC);
    }

    /** An unknown value with no loader, to be given by {@link #set} or {@link #load}. */
    public static <T extends @Nullable Object> LazyOptional<T> unknown(String id) {
        return new LazyOptional<>(id, null, LoadPolicy.PLAIN, null);
    }

    /** A known value with the id {@code "generic"}. */
    public static <T extends @Nullable Object> LazyOptional<T> of(T value) {
        return of(GENERIC, value);
    }

    /** A known value. */
    public static <T extends @Nullable Object> LazyOptional<T> of(String id, T value) {
        LazyOptional<T> optional = unknown(id);
        optional.set(value);
        return optional;
    }

    /** A value that {@code loader} gives on first use, and again after each {@link #clear}. */
    public static <T extends @Nullable Object> LazyOptional<T> loadedBy(String id, Callable<? extends T> loader) {
        return new LazyOptional<>(
                id, Objects.requireNonNull(loader, "loader must not be null"), LoadPolicy.PLAIN, null);
    }

    /** The name that messages use for this value. */
    public String id() {
        return id;
    }

    /** Whether {@link #get} would have to load. */
    public boolean isUnknown() {
        return fresh() == null;
    }

    /**
     * The value, loaded now if it is unknown. A loader's unchecked exception is thrown as it is. A value that is due for
     * a refresh is returned at once, and reloaded in the background.
     *
     * @throws NoSuchElementException if the value is unknown and has no loader
     * @throws LoadFailedException if the loader threw a checked exception
     * @throws CancellationException if the thread was interrupted while it loaded or waited; its flag stays set
     */
    @Override
    public T get() {
        T value = lasting;
        return value != null ? value : obtain();
    }

    /** Gives the value. It wins over a load under way, whose callers get this value instead. */
    public void set(T value) {
        synchronized (lock) {
            keep(new KnownValue<>(value, policy.now()));
            loads.forEach(overtaken -> overtaken.succeed(value));
            loads.clear();
        }
    }

    /**
     * Loads the value with {@code loader}, even if it is known, and returns it. A known value stays until the new one is
     * there, and if the load fails. Fails as {@link #get} does.
     *
     * <p>The loader runs also when another load is under way. Each load serves its own callers, and of those that succeed,
     * the one that began last gives the value that stays.
     */
    public T load(Callable<? extends T> loader) {
        Objects.requireNonNull(loader, "loader must not be null");
        Load<T> own;
        synchronized (lock) {
            own = beginLoad();
        }
        return lead(own, policy, loader).get();
    }

    /** The value if it is known and not null. Never loads. */
    public Optional<T> peek() {
        KnownValue<T> seen = fresh();
        return seen == null ? Optional.empty() : Optional.ofNullable(seen.value());
    }

    /**
     * A new lazy value with the same id, which takes its value from this one as {@code type}: now if it is known, otherwise
     * on first use. Later changes to either do not reach the other. The JDK's boxed and big numbers convert into one
     * another, to an integer type only exactly.
     *
     * @throws ArithmeticException if a number does not fit, as 42.5 in an {@code Integer}
     * @throws ClassCastException if the value is of another type
     */
    @SuppressWarnings("NullAway") // a null value stays null
    public <U> LazyOptional<U> as(Class<U> type) {
        Objects.requireNonNull(type, "type must not be null");
        String subject = "The value of '" + id + "'";
        LazyOptional<U> converted = loadedBy(id, () -> ValueCaster.convert(get(), type, subject));
        KnownValue<T> seen = fresh();
        if (seen != null) {
            converted.set(ValueCaster.convert(seen.value(), type, subject));
        }
        return converted;
    }

    /** Makes the value unknown again. A load under way still serves its callers, but its result is not kept. */
    @Override
    public void clear() {
        synchronized (lock) {
            keep(null);
            loads.clear();
        }
    }

    @Override
    public String toString() {
        KnownValue<T> seen = fresh();
        return "LazyOptional[" + id + (seen == null ? ", unknown]" : "=" + seen.value() + "]");
    }

    private @Nullable KnownValue<T> fresh() {
        KnownValue<T> seen = known;
        return seen != null && policy.isFresh(seen.since()) ? seen : null;
    }

    private void keep(@Nullable KnownValue<T> value) {
        // "lasting" is cleared first, so that no reader sees the new value in "known" and then the old one there.
        lasting = null;
        known = value;
        lasting = value == null || policy.tracksAge() ? null : value.value();
    }

    private T obtain() {
        while (true) {
            KnownValue<T> seen = fresh();
            if (seen != null) {
                if (seen.beginRefreshIfDue(policy)) {
                    policy.reloadInBackground(id, () -> reload(seen), () -> seen.endRefresh(policy));
                }
                return seen.value();
            }
            Load<T> shared;
            Load<T> own = null;
            synchronized (lock) {
                if (fresh() != null) {
                    continue;
                }
                shared = newestLoadUnderWay();
                if (shared == null) {
                    if (loader == null) {
                        throw new NoSuchElementException(
                                "'" + id + "' is unknown and has no loader. Give it a value with set or load first.");
                    }
                    own = beginLoad();
                    shared = own;
                }
            }
            Supplier<T> result = own != null ? lead(own, policy, Objects.requireNonNull(loader)) : shared.await();
            if (result != null) {
                return result.get();
            }
        }
    }

    /** Runs on a worker. Returns false, without loading, if the value has been replaced meanwhile or is about to be. */
    private boolean reload(KnownValue<T> aged) {
        Load<T> own;
        synchronized (lock) {
            if (known != aged || newestLoadUnderWay() != null) {
                return false;
            }
            own = beginLoad();
        }
        // The worker's task has the loader's limit, and is counted when it ends, so the load itself needs neither.
        T unused = lead(own, LoadPolicy.PLAIN, Objects.requireNonNull(loader)).get();
        return true;
    }

    private Load<T> beginLoad() {
        Load<T> load = new Load<>(id, identity);
        loads.add(load);
        return load;
    }

    private @Nullable Load<T> newestLoadUnderWay() {
        for (int i = loads.size() - 1; i >= 0; i--) {
            if (!loads.get(i).hasEnded()) {
                return loads.get(i);
            }
        }
        return null;
    }

    /** Runs the loader for all callers of {@code own}, and returns what the one who ran it gets. */
    private Supplier<T> lead(Load<T> own, LoadPolicy runsBy, Callable<? extends T> source) {
        TaskContext context = TaskContext.current();
        T value;
        try (Registration handOver = context.onCancel(own::abandon)) {
            context.checkpoint();
            value = own.run(runsBy, source);
        } catch (InterruptedException e) {
            own.abandon();
            forget(own);
            throw own.interrupted(e);
        } catch (Throwable failure) {
            // A failure that comes from this caller's own cancellation says nothing about the value.
            if (context.isCancelled() || Thread.currentThread().isInterrupted()) {
                own.abandon();
            } else {
                own.fail(failure);
            }
            forget(own);
            return Objects.requireNonNullElse(own.result(), () -> {
                throw own.unchecked(failure);
            });
        }
        synchronized (lock) {
            int position = loads.indexOf(own);
            if (position >= 0) {
                keep(new KnownValue<>(value, policy.now()));
                // No load that began earlier may replace this value.
                loads.subList(0, position + 1).clear();
            }
            own.succeed(value);
        }
        return Objects.requireNonNullElse(own.result(), () -> value);
    }

    private void forget(Load<T> failed) {
        synchronized (lock) {
            loads.remove(failed);
        }
    }
}
