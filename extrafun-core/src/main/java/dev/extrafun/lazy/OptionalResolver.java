package dev.extrafun.lazy;

import dev.extrafun.task.TaskRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Hands out lazy values by id. Under Spring it is a bean that knows every {@link OptionalLoader}. */
public final class OptionalResolver {

    /**
     * Loads the value for one key.
     *
     * @param <K> the key
     * @param <T> the value
     */
    @FunctionalInterface
    public interface KeyedLoader<K, T extends @Nullable Object> {

        /** Loads the value for {@code key}. */
        T load(K key) throws Exception;
    }

    /** Has either a shared value, or a way to make one per key. */
    private record Entry(
            Class<?> type,
            LoadPolicy policy,
            @Nullable LazyOptional<?> shared,
            @Nullable Function<Object, LazyOptional<?>> perKey) {}

    private final Map<String, Entry> entries;

    private OptionalResolver(Map<String, Entry> entries) {
        this.entries = new TreeMap<>(entries);
    }

    /** Builds a resolver without Spring. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * The one shared value of a loader without a key. Does not load it.
     *
     * @param type the loader's return type, or a supertype
     * @throws IllegalArgumentException if the id is unknown, the loader needs a key or gives another type
     */
    @SuppressWarnings("unchecked") // checked by entry
    public <T> LazyOptional<T> lazy(String id, Class<T> type) {
        LazyOptional<?> shared = entry(id, type).shared();
        if (shared == null) {
            throw new IllegalArgumentException("The loader '" + id + "' needs a key. Call lazy(id, key, type).");
        }
        return (LazyOptional<T>) shared;
    }

    /**
     * A new unknown value for {@code key}. The resolver does not keep it, so hold on to it to load only once.
     *
     * @param key of the loader's parameter type, or a number that converts to it as in {@link LazyOptional#as}
     * @param type the loader's return type, or a supertype
     * @throws IllegalArgumentException if the id is unknown, or the loader takes no such key or gives another type
     */
    @SuppressWarnings("unchecked") // checked by entry
    public <T> LazyOptional<T> lazy(String id, Object key, Class<T> type) {
        Objects.requireNonNull(key, "key must not be null");
        Function<Object, LazyOptional<?>> perKey = entry(id, type).perKey();
        if (perKey == null) {
            throw new IllegalArgumentException("The loader '" + id + "' takes no key. Call lazy(id, type).");
        }
        return (LazyOptional<T>) perKey.apply(key);
    }

    /** Every loader's counts, by id. Loads nothing. */
    public List<LoaderStats> stats() {
        List<LoaderStats> stats = new ArrayList<>();
        entries.forEach((id, entry) -> {
            LazyOptional<?> shared = entry.shared();
            stats.add(new LoaderStats(
                    id,
                    shared == null,
                    shared != null && !shared.isUnknown(),
                    entry.policy().loads.sum(),
                    entry.policy().failures.sum()));
        });
        return List.copyOf(stats);
    }

    private Entry entry(String id, Class<?> type) {
        Entry entry = entries.get(Objects.requireNonNull(id, "id must not be null"));
        if (entry == null) {
            throw new IllegalArgumentException("There is no loader '" + id + "'. Use one of " + entries.keySet()
                    + ", or add a method with @OptionalLoader.");
        }
        if (!ValueCaster.boxed(type).isAssignableFrom(ValueCaster.boxed(entry.type()))) {
            throw new IllegalArgumentException(
                    "The loader '" + id + "' gives " + entry.type().getName() + ", not " + type.getName()
                            + ". Ask for that type, and convert with as(type) if need be.");
        }
        return entry;
    }

    /** Collects loaders. */
    public static final class Builder {

        private final Map<String, Entry> entries = new HashMap<>();
        private @Nullable TaskRunner workers;
        private LongSupplier nanoClock = System::nanoTime;

        private Builder() {}

        /** Where loads with a timeout, and refreshes, run. Give it before adding one. */
        public Builder workers(TaskRunner workers) {
            this.workers = Objects.requireNonNull(workers, "workers must not be null");
            return this;
        }

        Builder nanoClock(LongSupplier nanoClock) {
            this.nanoClock = nanoClock;
            return this;
        }

        /** Adds a loader whose one value all callers share. */
        public <T> Builder loader(
                String id, Class<T> type, LoaderSettings settings, Callable<? extends @Nullable T> loader) {
            return loader(id, type, settings, null, loader);
        }

        /**
         * Adds a loader whose one value all callers share, and which is refreshed in the background.
         *
         * @param refresh the age from which a {@code get} still returns the value at once, but starts one reload on a
         *     worker; shorter than the {@code ttl}, or null for never. If the reload fails, the value stays, and the next
         *     reload waits this long again
         */
        public <T> Builder loader(
                String id,
                Class<T> type,
                LoaderSettings settings,
                @Nullable Duration refresh,
                Callable<? extends @Nullable T> loader) {
            Objects.requireNonNull(loader, "loader must not be null");
            LoadPolicy policy = policy(id, settings, refresh);
            return add(id, new Entry(type, policy, new LazyOptional<>(id, loader, policy, null), null));
        }

        /** Adds a loader that is served per key. */
        public <K, T> Builder keyedLoader(
                String id,
                Class<K> keyType,
                Class<T> type,
                LoaderSettings settings,
                KeyedLoader<K, ? extends @Nullable T> loader) {
            return keyedLoader(id, keyType, type, settings, null, loader);
        }

        /**
         * Adds a loader that is served per key, and each of whose values refreshes itself in the background.
         *
         * @param refresh as for {@link #loader(String, Class, LoaderSettings, Duration, Callable)}
         */
        public <K, T> Builder keyedLoader(
                String id,
                Class<K> keyType,
                Class<T> type,
                LoaderSettings settings,
                @Nullable Duration refresh,
                KeyedLoader<K, ? extends @Nullable T> loader) {
            Objects.requireNonNull(loader, "loader must not be null");
            LoadPolicy policy = policy(id, settings, refresh);
            String subject = "The key for '" + id + "'";
            return add(id, new Entry(type, policy, null, given -> {
                K key = convertKey(given, keyType, subject);
                return new LazyOptional<>(id, () -> loader.load(key), policy, List.of(policy, key));
            }));
        }

        /** Builds the resolver. Nothing is loaded. */
        public OptionalResolver build() {
            return new OptionalResolver(entries);
        }

        private static <K> K convertKey(Object key, Class<K> keyType, String subject) {
            try {
                return Objects.requireNonNull(ValueCaster.convert(key, keyType, subject));
            } catch (ClassCastException | ArithmeticException e) {
                throw new IllegalArgumentException(
                        subject + " must be a " + keyType.getName() + ", or a number that fits" + " one, but is a "
                                + key.getClass().getName(),
                        e);
            }
        }

        private LoadPolicy policy(String id, LoaderSettings settings, @Nullable Duration refresh) {
            if ((settings.timeout() != null || refresh != null) && workers == null) {
                throw new IllegalStateException("The loader '" + id
                        + "' has a timeout or a refresh, so it needs a worker. Call workers(runner) first.");
            }
            TaskRunner named =
                    workers == null ? null : workers.named("load " + id).onWorker();
            return new LoadPolicy(settings, refresh, named, nanoClock);
        }

        private Builder add(String id, Entry entry) {
            if (entries.putIfAbsent(Objects.requireNonNull(id, "id must not be null"), entry) != null) {
                throw new IllegalArgumentException("There is already a loader '" + id + "'. Give each its own id.");
            }
            return this;
        }
    }
}
