package dev.extrafun.lazy;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OptionalResolverTest {

    private static final LoaderSettings ON_A_WORKER = new LoaderSettings(ofHours(1), null);

    private final TaskRunner tasks =
            TaskRunner.builder().shutdownGrace(Duration.ZERO).build();
    private final AtomicLong clock = new AtomicLong();
    private final AtomicInteger loads = new AtomicInteger();
    private final OptionalResolver.Builder builder =
            OptionalResolver.builder().workers(tasks).nanoClock(clock::get);
    private OptionalResolver resolver;

    @AfterEach
    void close() {
        tasks.close();
    }

    @Test
    void aValueWithoutAKeyIsSharedUntilItsTtlEnds() {
        resolver = builder.loader(
                        "n", int.class, new LoaderSettings(null, Duration.ofNanos(10)), loads::incrementAndGet)
                .build();
        LazyOptional<Integer> lazy = resolver.lazy("n", Integer.class);
        assertThat(resolver.stats()).containsExactly(new LoaderStats("n", false, false, 0, 0));
        clock.set(100);
        assertThat(lazy.get()).isOne();

        clock.set(109);
        assertThat(resolver.lazy("n", Number.class).get()).isEqualTo(1);
        assertThat(resolver.stats()).containsExactly(new LoaderStats("n", false, true, 1, 0));
        clock.set(110);
        assertThat(lazy.peek()).isEmpty();
        assertThat(lazy.get()).isEqualTo(2);
    }

    @Test
    void eachKeyedOptionalHoldsItsOwnValue() {
        resolver = builder.keyedLoader(
                        "customer",
                        long.class,
                        String.class,
                        LoaderSettings.DEFAULTS,
                        id -> id + "/" + loads.incrementAndGet())
                .build();
        LazyOptional<String> first = resolver.lazy("customer", 42L, String.class);

        assertThat(List.of(
                        first.get(),
                        first.get(),
                        resolver.lazy("customer", 42, String.class).get()))
                .containsExactly("42/1", "42/1", "42/2");
        assertThat(resolver.stats()).containsExactly(new LoaderStats("customer", true, false, 2, 0));
    }

    @Test
    void aLoadWithATimeoutRunsOnAWorkerAndItsExpiryIsNotKept() {
        resolver = builder.loader(
                        "slow",
                        Thread.class,
                        new LoaderSettings(ofMillis(500), null),
                        () -> loads.incrementAndGet() == 1 ? Signal.hang() : Thread.currentThread())
                .build();
        LazyOptional<Thread> lazy = resolver.lazy("slow", Thread.class);

        assertThatThrownBy(lazy::get)
                .isInstanceOf(DeadlineExceededException.class)
                .hasMessageContaining("load slow");

        assertThat(lazy.get()).isNotSameAs(Thread.currentThread());
        assertThat(resolver.stats()).containsExactly(new LoaderStats("slow", false, true, 1, 1));
    }

    @Test
    void aCycleThroughWorkersIsNamed() {
        resolver = builder.loader(
                        "a",
                        String.class,
                        ON_A_WORKER,
                        () -> resolver.lazy("b", String.class).get())
                .loader(
                        "b",
                        String.class,
                        ON_A_WORKER,
                        () -> resolver.lazy("a", String.class).get())
                .build();

        assertThatIllegalStateException()
                .isThrownBy(resolver.lazy("a", String.class)::get)
                .withMessageContaining("a -> b -> a");
    }

    @Test
    void aKeyedLoaderMayRecurseButNotInACycle() {
        resolver = builder.keyedLoader(
                        "boss",
                        Integer.class,
                        Integer.class,
                        LoaderSettings.DEFAULTS,
                        id -> id == 0
                                ? 0
                                : resolver.lazy("boss", id > 0 ? id - 1 : -777 - id, Integer.class)
                                        .get())
                .build();

        assertThat(resolver.lazy("boss", 100, Integer.class).get()).isZero();
        assertThatIllegalStateException()
                .isThrownBy(resolver.lazy("boss", -333, Integer.class)::get)
                .withMessageContaining("cycle: boss -> boss -> boss.")
                .withMessageNotContaining("333");
    }

    @Test
    void aWrongRequestSaysWhatWouldBeRight() {
        resolver = builder.loader("rates", String.class, LoaderSettings.DEFAULTS, () -> "")
                .keyedLoader("customer", Long.class, String.class, LoaderSettings.DEFAULTS, id -> "")
                .build();

        assertRefused(() -> resolver.lazy("rate", String.class), "[customer, rates]");
        assertRefused(() -> resolver.lazy("rates", Long.class), "gives java.lang.String");
        assertRefused(() -> resolver.lazy("rates", 1, String.class), "takes no key");
        assertRefused(() -> resolver.lazy("customer", String.class), "needs a key");
        assertRefused(() -> resolver.lazy("customer", "42", String.class), "must be a java.lang.Long");
        assertRefused(
                () -> builder.loader("rates", String.class, LoaderSettings.DEFAULTS, () -> ""), "already a loader");
        assertRefused(() -> new LoaderSettings(null, Duration.ZERO), "ttl must be more than zero");
        assertThatIllegalStateException()
                .isThrownBy(() -> OptionalResolver.builder().loader("a", String.class, ON_A_WORKER, () -> ""))
                .withMessageContaining("workers(runner)");
    }

    private static void assertRefused(Supplier<?> request, String hint) {
        assertThatIllegalArgumentException().isThrownBy(request::get).withMessageContaining(hint);
    }

    @Test
    void aTimeoutOrTtlOfZeroIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new LoaderSettings(Duration.ZERO, null))
                .withMessageStartingWith("timeout");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new LoaderSettings(null, Duration.ZERO))
                .withMessageStartingWith("ttl");
    }
}
