package dev.extrafun.once;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.internal.Mistakes;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs code once per name and key: what {@link Once} does, without a proxy. Under Spring Boot it is a bean.
 *
 * <pre>{@code
 * Report report = once.call("report", month, () -> build(month));
 *
 * OnceOperation<Receipt> charge = once.operation("charge").ttl(Duration.ofDays(7)).durable(Receipt.class);
 * Receipt receipt = charge.call(id, amount, () -> gateway.charge(id, amount));
 * }</pre>
 *
 * <p>A name says what the work is, and a key which instance of it. Names stay for as long as the runner does, so
 * whatever varies belongs in the key. {@link OnceOperation} describes waiting, failure and keys.
 */
public final class OnceRunner implements AutoCloseable {

    private final OperationRegistry operations;
    private final Duration maxWait;
    private final boolean recordCounts;
    private final @Nullable Consumer<String> onReplay;
    private final LongSupplier nanoTime;
    private final KeyBudget budget;
    private final JsonCodec json;
    private final Mistakes mistakes;
    private final OnceThreads threads = new OnceThreads();
    private final StageWorkers stageWorkers = new StageWorkers(threads);
    private final LeaseTimer leases;
    private final PurgeSchedule purges;
    private final @Nullable DurableBackend backend;

    private OnceRunner(Builder builder) {
        maxWait = builder.maxWait;
        recordCounts = builder.recordCounts;
        onReplay = builder.onReplay;
        nanoTime = builder.nanoTime;
        budget = new KeyBudget(builder.maxKeys);
        operations = new OperationRegistry(budget);
        json = builder.json;
        mistakes = new Mistakes(builder.strict);
        leases = new LeaseTimer(threads, builder.lease, System::nanoTime);
        purges = new PurgeSchedule(threads, builder.purgeInterval, () -> budget.purge(Integer.MAX_VALUE));
        Supplier<? extends Store> store = builder.store;
        backend = store == null ? null : new DurableBackend(() -> store.get().claims(), builder.transactions);
    }

    /** Starts building a runner. It creates no thread until it has something to keep or purge. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Runs {@code body} once for {@code name} and {@code key}, and keeps the result in memory for ever. All calls with
     * one name must have the same type of result.
     */
    public <T extends @Nullable Object, E extends Exception> T call(
            String name, Object key, ThrowingSupplier<T, E> body) throws E {
        return operation(name).<T>inMemory().call(key, body);
    }

    /** Like {@link #call}, for a body without a result. */
    @SuppressWarnings("NullAway") // It does not see that the type argument allows null.
    public <E extends Exception> void run(String name, Object key, ThrowingRunnable<E> body) throws E {
        Objects.requireNonNull(body, "body");
        this.<@Nullable Object, E>call(name, key, () -> {
            body.run();
            return null;
        });
    }

    /**
     * Starts defining the operation called {@code name}. Defining a name again with the same settings gives the same
     * operation; with other settings it is an {@link IllegalStateException}.
     */
    public OperationBuilder operation(String name) {
        return new OperationBuilder(requireName(name));
    }

    /**
     * Drops the result for {@code name} and {@code key}, so that the next call runs again. A body that is running keeps
     * its key. For a method or call without a key, pass {@code List.of()}. A name that has not been defined in this
     * runner is looked for in the store, where another node or an earlier run may have left the key.
     *
     * @return whether there was anything to drop
     */
    public boolean forget(String name, Object key) {
        Object canonical = CanonicalForm.key(requireName(name), key);
        OnceOperation<?> operation = operations.find(name);
        if (operation != null) {
            return operation.drop(canonical);
        }
        return backend != null && backend.forgetUndefined(name, canonical, operations.anyDurable());
    }

    /** The operations defined so far, those of annotated methods included, by name. */
    public List<OnceOperation<?>> operations() {
        return operations.byName();
    }

    /** Hands each operation to {@code watcher} once: those there are now, and later ones on the defining thread. */
    public void watch(Consumer<? super OnceOperation<?>> watcher) {
        operations.watch(Objects.requireNonNull(watcher, "watcher"));
    }

    /**
     * Fails now, rather than at the first call, if a durable operation is defined and its store lacks a table.
     *
     * @throws dev.extrafun.store.StoreException naming what is missing
     */
    public void verifyStore() {
        if (backend != null && operations.anyDurable()) {
            backend.store().verify();
        }
    }

    /** Holds back the periodic purge of expired results, or lets it go on. Calls and leases are not affected. */
    public void pausePurging(boolean paused) {
        purges.setPaused(paused);
    }

    /** Ends this runner's threads, and with them the renewal of leases. Only operations in memory go on working. */
    @Override
    public void close() {
        threads.close();
        if (backend != null) {
            backend.retryFailedWrites();
        }
    }

    private static String requireName(String name) {
        if (Objects.requireNonNull(name, "name").isBlank()) {
            throw new IllegalArgumentException("The name of a once operation is blank. Name the work, like \"charge\"");
        }
        return name;
    }

    private CallCounters newCounters(String name) {
        Consumer<String> listener = onReplay;
        if (listener != null) {
            return new CallCounters(recordCounts, () -> listener.accept(name));
        }
        return recordCounts ? new CallCounters(true, null) : CallCounters.OFF;
    }

    /** The settings of one operation. */
    public final class OperationBuilder {

        private final String name;
        private @Nullable Duration ttl;
        private Duration ownMaxWait = maxWait;
        private boolean joinTransaction = true;

        private OperationBuilder(String name) {
            this.name = name;
        }

        /** How long a result is kept after its body ended; at least a millisecond, by default for ever. */
        public OperationBuilder ttl(Duration ttl) {
            this.ttl = DurationChecks.atLeast(Duration.ofMillis(1), "ttl", ttl);
            return this;
        }

        /** How long a caller waits for a key that another holds; zero for not at all, by default as the runner says. */
        public OperationBuilder maxWait(Duration maxWait) {
            this.ownMaxWait = DurationChecks.atLeast(Duration.ZERO, "max-wait", maxWait);
            return this;
        }

        /**
         * Whether a durable result stands or falls with the caller's transaction; it does by default. Turn it off for
         * effects that no rollback undoes, such as e-mail.
         */
        public OperationBuilder joinTransaction(boolean joinTransaction) {
            this.joinTransaction = joinTransaction;
            return this;
        }

        /**
         * Defines an operation whose results go to the store as JSON, and so hold across restarts and nodes.
         *
         * @throws dev.extrafun.store.JsonCodecException if JSON cannot rebuild the type, as with {@code Object}
         * @throws IllegalStateException if the runner has no store
         */
        public <T extends @Nullable Object> OnceOperation<T> durable(Class<T> resultType) {
            return durable((Type) resultType);
        }

        /** Like {@link #durable(Class)}, for a generic type such as {@code List<Receipt>}, which must be {@code T}. */
        public <T extends @Nullable Object> OnceOperation<T> durable(Type resultType) {
            DurableBackend shared = backend;
            if (shared == null) {
                throw new IllegalStateException(OperationNames.quote(name)
                        + " cannot be durable, because its runner has no store. Give the builder one");
            }
            OperationSettings settings = settings(Objects.requireNonNull(resultType, "resultType"), joinTransaction);
            return operations.define(settings, () -> {
                ResultCodec<T> codec = new ResultCodec<>(name, resultType, json, mistakes);
                return new DurableOperation<>(
                        settings, newCounters(name), mistakes, ownMaxWait, shared, leases, purges, stageWorkers, codec);
            });
        }

        /** Defines an operation whose results stay in this process. It knows nothing of transactions. */
        public <T extends @Nullable Object> OnceOperation<T> inMemory() {
            OperationSettings settings = settings(null, false);
            return operations.define(
                    settings,
                    () -> new MemoryOperation<>(
                            settings, newCounters(name), mistakes, ownMaxWait, budget, purges, stageWorkers, nanoTime));
        }

        private OperationSettings settings(@Nullable Type resultType, boolean joins) {
            return new OperationSettings(name, ttl, ownMaxWait.equals(maxWait) ? null : ownMaxWait, resultType, joins);
        }
    }

    /** The settings that all operations of a runner share. */
    public static final class Builder {

        @SuppressWarnings({"NullAway", "UnnecessaryLambda"}) // It does not see that the type argument allows null.
        private static final Supplier<@Nullable OnceTransaction> NO_TRANSACTIONS = () -> null;

        private Duration maxWait = Duration.ofSeconds(30);
        private long maxKeys = 1_000_000;
        private Duration lease = Duration.ofSeconds(30);
        private @Nullable Supplier<? extends Store> store;
        private JsonCodec json = JsonCodec.create(StoreSettings.DEFAULT_MAX_VALUE_SIZE);
        private Supplier<@Nullable OnceTransaction> transactions = NO_TRANSACTIONS;
        private boolean strict;
        private boolean recordCounts;
        private @Nullable Consumer<String> onReplay;
        private LongSupplier nanoTime = System::nanoTime;
        private Duration purgeInterval = Duration.ofMinutes(1);

        private Builder() {}

        /** How long a caller waits for a key that another holds; 30 seconds by default, zero for not at all. */
        public Builder maxWait(Duration maxWait) {
            this.maxWait = DurationChecks.atLeast(Duration.ZERO, "max-wait", maxWait);
            return this;
        }

        /** How many live keys all operations in memory may hold together; a million by default. */
        public Builder maxKeys(long maxKeys) {
            if (maxKeys < 1 || maxKeys > Integer.MAX_VALUE) {
                throw new IllegalArgumentException(
                        "max-keys must be between 1 and " + Integer.MAX_VALUE + ", but is " + maxKeys);
            }
            this.maxKeys = maxKeys;
            return this;
        }

        /** Where durable operations keep their results. It is asked for when one first needs it. */
        public Builder store(Supplier<? extends Store> store) {
            this.store = Objects.requireNonNull(store, "store");
            return this;
        }

        /** Writes and reads durable results, and limits their size; by default Jackson, up to 64 MB. */
        public Builder codec(JsonCodec codec) {
            this.json = Objects.requireNonNull(codec, "codec");
            return this;
        }

        /**
         * How long a durable key stays held after its holder was last heard of; 30 seconds by default. It is renewed
         * while the body runs, so it has to outlast only a pause of the process or an outage of the store.
         */
        public Builder lease(Duration lease) {
            this.lease = DurationChecks.atLeast(Duration.ofMillis(100), "lease", lease);
            return this;
        }

        /** Gives the transaction that is open on the calling thread, or null; by default there never is one. */
        public Builder transactions(Supplier<@Nullable OnceTransaction> current) {
            this.transactions = Objects.requireNonNull(current, "current");
            return this;
        }

        /** Whether a mistake that is otherwise a warning, such as a blank key, fails the call; off by default. */
        public Builder strict(boolean strict) {
            this.strict = strict;
            return this;
        }

        /** Whether to keep {@link OnceOperation#counts()}, for an atomic addition a call; off by default. */
        public Builder recordCounts(boolean recordCounts) {
            this.recordCounts = recordCounts;
            return this;
        }

        /**
         * Tells {@code listener} the operation's name whenever a call is answered with an earlier result, as for a trace.
         * It runs on the caller's thread, and should be quick and not throw. It does not hear of an asynchronous call that
         * follows a pending stage.
         */
        public Builder onReplay(Consumer<String> listener) {
            this.onReplay = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /** The clock for the ttl of results in memory, like {@link System#nanoTime}; for tests that move time. */
        public Builder nanoTime(LongSupplier nanoTime) {
            this.nanoTime = Objects.requireNonNull(nanoTime, "nanoTime");
            return this;
        }

        Builder purgeInterval(Duration purgeInterval) {
            this.purgeInterval = purgeInterval;
            return this;
        }

        /** Creates the runner. */
        public OnceRunner build() {
            return new OnceRunner(this);
        }
    }
}
