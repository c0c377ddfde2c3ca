package dev.extrafun.spring.state;

import dev.extrafun.spring.support.ShutdownPhases;
import dev.extrafun.state.StateManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;

/**
 * Stores changed state periodically, as shutdown begins, and after requests and tasks have drained. Each of the three has
 * its own thread, so that a store that hangs holds up neither the next one nor, for long, the shutdown.
 */
final class StateSchedule implements SmartLifecycle, ApplicationListener<ContextClosedEvent>, DisposableBean {

    private static final Log LOG = LogFactory.getLog(StateManager.class);

    /** Short, because a platform's patience with a shutdown is mostly needed for draining. */
    private static final Duration WAIT_FOR_THREAD = Duration.ofSeconds(5);

    private final PersistedBeans beans;
    private final Duration interval;
    private final ConfigurableApplicationContext context;

    private final List<Thread> threads = new ArrayList<>();
    private @Nullable CountDownLatch endOfPeriodicWork;
    private boolean active;
    private boolean finalStoreDue;

    StateSchedule(PersistedBeans beans, Duration interval, ConfigurableApplicationContext context) {
        this.beans = beans;
        this.interval = interval;
        this.context = context;
    }

    @Override
    public void start() {
        // Each process that is restored from a checkpoint comes through here, also from one taken before the first
        // start.
        beans.registry().renewWriterIds();
        boolean first;
        synchronized (this) {
            first = !finalStoreDue;
            finalStoreDue = true;
            active = true;
        }
        if (first) {
            beans.forEachState(name -> startPeriodicWork());
        } else if (!beans.isEmpty()) {
            startPeriodicWork();
        }
    }

    /** A paused context stops only what is running when it closes, so closing counts as running again. */
    @Override
    public synchronized boolean isRunning() {
        return active || (finalStoreDue && context.isClosed());
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        // A child context's events come here too.
        if (context.isClosed() && event.getApplicationContext().equals(context) && isRunning() && !beans.isEmpty()) {
            endPeriodicWork();
            await(List.of(spawn("extrafun-state-first", () -> store("as shutdown began"))));
        }
    }

    @Override
    public void stop() {
        stop(() -> {});
    }

    /** Spring waits for the callback for {@code spring.lifecycle.timeout-per-shutdown-phase}. */
    @Override
    public void stop(Runnable done) {
        endPeriodicWork();
        if (!takeFinalStore()) {
            await(liveThreads());
            // A checkpoint may follow, and must not hold an id that this process has written under.
            beans.registry().renewWriterIds();
            done.run();
            return;
        }
        spawn("extrafun-state-final", () -> {
            try {
                store("at shutdown");
            } finally {
                done.run();
            }
        });
    }

    @Override
    public void destroy() {
        endPeriodicWork();
        List<Thread> live = liveThreads();
        live.forEach(Thread::interrupt);
        await(live);
    }

    @Override
    public int getPhase() {
        return ShutdownPhases.FINAL_STORE;
    }

    private synchronized boolean takeFinalStore() {
        if (!finalStoreDue || !context.isClosed()) {
            return false;
        }
        finalStoreDue = false;
        return !beans.isEmpty();
    }

    private synchronized void startPeriodicWork() {
        if (active && endOfPeriodicWork == null) {
            CountDownLatch end = new CountDownLatch(1);
            endOfPeriodicWork = end;
            spawn("extrafun-state", () -> storePeriodically(end));
        }
    }

    private synchronized void endPeriodicWork() {
        active = false;
        if (endOfPeriodicWork != null) {
            endOfPeriodicWork.countDown();
            endOfPeriodicWork = null;
        }
    }

    private void storePeriodically(CountDownLatch end) {
        while (end.getCount() > 0) {
            try {
                if (!end.await(TimeUnit.NANOSECONDS.convert(interval), TimeUnit.NANOSECONDS)) {
                    store("this time; the next attempt is in " + interval);
                }
            } catch (InterruptedException strayInterrupt) {
                // A bean's store() may leave the flag set. Only the latch ends this thread.
            }
        }
    }

    private void store(String when) {
        try {
            beans.registry().storeChanged();
        } catch (RuntimeException | Error e) {
            LOG.error("Some state could not be stored " + when, e);
        }
    }

    private synchronized Thread spawn(String name, Runnable work) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(context.getClassLoader());
        thread.start();
        threads.add(thread);
        return thread;
    }

    private synchronized List<Thread> liveThreads() {
        threads.removeIf(thread -> !thread.isAlive());
        return List.copyOf(threads);
    }

    private static void await(List<Thread> threads) {
        long start = System.nanoTime();
        try {
            for (Thread thread : threads) {
                TimeUnit.NANOSECONDS.timedJoin(thread, WAIT_FOR_THREAD.toNanos() - (System.nanoTime() - start));
                if (thread.isAlive()) {
                    LOG.warn("Going on without " + thread.getName() + ", which is still storing state");
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
