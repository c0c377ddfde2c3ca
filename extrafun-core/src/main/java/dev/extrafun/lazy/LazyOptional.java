package dev.extrafun.lazy;

import dev.extrafun.lifecycle.Clearable;
import dev.extrafun.task.Registration;
import dev.extrafun.task.TaskContext;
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

    private record Known<T extends @Nullable Object>(T value, long since) {}

    private final String id;
    private final @Nullable Callable<? extends T> loader;
    private final LoadPolicy policy;
    private final Object identity;
    private final Object lock = new Object();

    /** The known value again, unless it is null or expires, so that the usual {@link #get} is one read. */
    private volatile @Nullable T lasting;

    private volatile @Nullable Known<T> known;

    /** The load whose result will be kept. Guarded by {@link #lock}. */
    private @Nullable Load<T> load;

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
     * The value, loaded now if it is unknown. A loader's unchecked exception is thrown as it is.
     *
     * @throws NoSuchElementException if the value is unknown and has no loader
     * @throws LoadFailedException if the loader threw a checked exception
     * @throws CancellationException if the thread was interrupted while it loaded or waited; its flag stays set
     */
    @Override
    public T get() {
        T value = lasting;
        return value != null ? value : obtain(loader, false);
    }

    /** Gives the value. It wins over a load under way, whose callers get this value instead. */
    public void set(T value) {
        Load<T> overtaken;
        synchronized (lock) {
            overtaken = load;
            keep(new Known<>(value, policy.now()));
            if (overtaken != null) {
                overtaken.succeed(value);
            }
        }
    }

    /**
     * Loads the value with {@code loader}, even if it is known, and returns it. A known value stays until the new one is
     * there, and if the load fails. If a load is already under way, this call shares it. Fails as {@link #get} does.
     */
    public T load(Callable<? extends T> loader) {
        return obtain(Objects.requireNonNull(loader, "loader must not be null"), true);
    }

    /** The value if it is known and not null. Never loads. */
    public Optional<T> peek() {
        Known<T> seen = fresh();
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
        Known<T> seen = fresh();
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
        }
    }

    @Override
    public String toString() {
        Known<T> seen = fresh();
        return "LazyOptional[" + id + (seen == null ? ", unknown]" : "=" + seen.value() + "]");
    }

    private @Nullable Known<T> fresh() {
        Known<T> seen = known;
        return seen != null && policy.isFresh(seen.since()) ? seen : null;
    }

    private void keep(@Nullable Known<T> value) {
        // "lasting" is cleared first, so that no reader sees the new value in "known" and then the old one there.
        lasting = null;
        known = value;
        lasting = value == null || policy.expires() ? null : value.value();
        load = null;
    }

    private T obtain(@Nullable Callable<? extends T> source, boolean evenIfKnown) {
        while (true) {
            Known<T> seen = evenIfKnown ? null : fresh();
            if (seen != null) {
                return seen.value();
            }
            Load<T> shared;
            Load<T> own = null;
            synchronized (lock) {
                if (!evenIfKnown && fresh() != null) {
                    continue;
                }
                if (load == null || load.hasEnded()) {
                    if (source == null) {
                        throw new NoSuchElementException(
                                "'" + id + "' is unknown and has no loader. Give it a value with set or load first.");
                    }
                    own = new Load<>(id, identity);
                    load = own;
                }
                shared = load;
            }
            Supplier<T> result = own != null ? lead(own, Objects.requireNonNull(source)) : shared.await();
            if (result != null) {
                return result.get();
            }
        }
    }

    private Supplier<T> lead(Load<T> own, Callable<? extends T> source) {
        TaskContext context = TaskContext.current();
        T value;
        try (Registration handOver = context.onCancel(own::abandon)) {
            context.checkpoint();
            value = own.run(policy, source);
        } catch (InterruptedException e) {
            own.abandon();
            throw own.interrupted(e);
        } catch (Throwable failure) {
            // A failure that comes from this caller's own cancellation says nothing about the value.
            if (context.isCancelled() || Thread.currentThread().isInterrupted()) {
                own.abandon();
            } else {
                own.fail(failure);
            }
            return Objects.requireNonNullElse(own.result(), () -> {
                throw own.unchecked(failure);
            });
        }
        synchronized (lock) {
            if (load == own) {
                keep(new Known<>(value, policy.now()));
            }
            own.succeed(value);
        }
        return Objects.requireNonNullElse(own.result(), () -> value);
    }
}
