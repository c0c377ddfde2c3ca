package dev.extrafun.spring.state;

import static dev.extrafun.spring.state.StateContexts.stateThreads;
import static dev.extrafun.spring.state.StateContexts.stored;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.extrafun.lifecycle.Cancellable;
import dev.extrafun.lifecycle.Updatable;
import dev.extrafun.store.Store;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.task.TaskRunner;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.DefaultLifecycleProcessor;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ReflectionUtils;

@ExtendWith(OutputCaptureExtension.class)
class StateScheduleTest {

    private final Store store = new MemoryStore();
    private final ApplicationContextRunner runner = StateContexts.on(store);
    private final ApplicationContextRunner eager = runner.withPropertyValues("extrafun.state.interval=5ms");

    static class Watched extends Counter implements Updatable {
        final AtomicInteger looks = new AtomicInteger();

        @Override
        public void update() {
            looks.incrementAndGet();
        }
    }

    @AfterEach
    void noThreadOutlivesItsContext() {
        assertThat(stateThreads()).isEmpty();
    }

    @Test
    void stateIsStoredEveryIntervalIfItChanged() {
        eager.withBean("counter", Watched.class).run(context -> {
            Watched counter = context.getBean(Watched.class);
            eventually(() -> counter.looks.get() > 3);
            counter.increment();
            int looks = counter.looks.get();
            eventually(() -> counter.looks.get() > looks + 3);

            assertThat(stored(store, "counter")).isEqualTo("1");
            assertThat(context.getBean(PersistedBeans.class).registry().status())
                    .extracting("stores")
                    .containsExactly(2L);
        });
    }

    @Test
    void periodicWorkBeginsWithALazyBeanAndOutlastsFailures(CapturedOutput output) {
        Watched failing = new Watched() {
            @Override
            public Long store() {
                if (looks.get() < 3) {
                    Thread.currentThread().interrupt();
                    throw new AssertionError("not yet");
                }
                return 7L;
            }
        };
        eager.withBean("counter", Watched.class, () -> failing, definition -> definition.setLazyInit(true))
                .run(context -> {
                    assertThat(stateThreads()).isEmpty();
                    context.getBean("counter");
                    eventually(() -> "7".equals(stored(store, "counter")));
                });

        assertThat(output).contains("could not be stored", "not yet");
    }

    @Test
    void shutdownStoresAsItBeginsThenCancelsBeansDrainsTasksAndStoresAgain() {
        CountDownLatch cancelled = new CountDownLatch(1);
        List<String> storedAtCancel = new CopyOnWriteArrayList<>();
        Cancellable poller = () -> {
            storedAtCancel.add(stored(store, "counter"));
            cancelled.countDown();
        };

        CountDownLatch bothStores = new CountDownLatch(2);
        Counter counter = new Counter() {
            @Override
            public Long store() {
                Long state = super.store();
                bothStores.countDown();
                return state;
            }
        };
        Runnable work = () -> {
            try {
                cancelled.await(60, SECONDS);
                // Gives a last store that comes too early the time to show itself.
                bothStores.await(200, MILLISECONDS);
                counter.increment();
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        };

        runner.withBean("counter", Counter.class, () -> counter)
                .withBean(Cancellable.class, () -> poller)
                .run(context -> {
                    counter.increment();
                    context.getBean(TaskRunner.class).asExecutorService().execute(work);
                });

        assertThat(storedAtCancel).containsExactly("1");
        assertThat(stored(store, "counter")).isEqualTo("2");
    }

    @Test
    void pausingOnlyPausesThePeriodicWork() {
        AtomicInteger cancels = new AtomicInteger();
        eager.withBean("counter", Watched.class)
                .withBean(Cancellable.class, () -> cancels::incrementAndGet)
                .run(context -> {
                    Counter counter = context.getBean(Counter.class);
                    eventually(() -> "0".equals(stored(store, "counter")));

                    pause(context.getSourceApplicationContext());
                    counter.increment();
                    assertThat(stateThreads()).isEmpty();
                    assertThat(stored(store, "counter")).isEqualTo("0");

                    context.start();
                    eventually(() -> "1".equals(stored(store, "counter")));

                    pause(context.getSourceApplicationContext());
                    counter.increment();
                    assertThat(cancels).hasValue(0);
                });

        assertThat(stored(store, "counter")).isEqualTo("2");
        assertThat(cancels).hasValue(1);
    }

    @Test
    void neitherPausingNorClosingAChildContextStores() {
        runner.withBean("counter", Counter.class).run(context -> {
            try (GenericApplicationContext child = new GenericApplicationContext(context)) {
                child.refresh();
            }
            assertThat(stateThreads()).containsExactly("extrafun-state");
            pause(context.getSourceApplicationContext());

            assertThat(stored(store, "counter")).isNull();
        });
    }

    @Test
    void aStoreThatHangsDoesNotHangTheShutdown(CapturedOutput output) {
        AtomicInteger calls = new AtomicInteger();
        Counter hanging = new Counter() {
            @Override
            public Long store() {
                try {
                    // The first store at shutdown succeeds, and the last one hangs.
                    new CountDownLatch(calls.getAndIncrement()).await(120, SECONDS);
                    return 7L;
                } catch (InterruptedException e) {
                    throw new IllegalStateException("interrupted at last", e);
                }
            }
        };
        DefaultLifecycleProcessor impatient = new DefaultLifecycleProcessor();
        impatient.setTimeoutPerShutdownPhase(100);

        runner.withBean("counter", Counter.class, () -> hanging)
                .withBean("lifecycleProcessor", DefaultLifecycleProcessor.class, () -> impatient)
                .run(context -> {});

        assertThat(stored(store, "counter")).isEqualTo("7");
        assertThat(output).contains("could not be stored at shutdown", "interrupted at last");
    }

    @Test
    void existingBeansAreCancelledNewestFirstDespiteFailuresAndWithStateSwitchedOff(CapturedOutput output) {
        List<String> cancelled = new CopyOnWriteArrayList<>();
        runner.withPropertyValues("extrafun.state.enabled=false")
                .withBean("first", Cancellable.class, () -> () -> cancelled.add("first"))
                .withBean("broken", Cancellable.class, () -> () -> {
                    throw new IllegalStateException();
                })
                .withBean("last", Object.class, () -> (Cancellable) () -> cancelled.add("last"))
                .withBean(
                        "unused",
                        Cancellable.class,
                        () -> () -> cancelled.add("unused"),
                        definition -> definition.setLazyInit(true))
                .run(context -> {});

        assertThat(cancelled).containsExactly("last", "first");
        assertThat(output).contains("Cannot cancel bean 'broken'");
    }

    /** Spring 6 has no pause, and there stopping is the nearest thing. */
    static void pause(ConfigurableApplicationContext context) {
        var pause = ReflectionUtils.findMethod(ConfigurableApplicationContext.class, "pause");
        if (pause == null) {
            context.stop();
        } else {
            ReflectionUtils.invokeMethod(pause, context);
        }
    }

    private static void eventually(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(60))
                .until(condition);
    }
}
