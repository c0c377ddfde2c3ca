package dev.extrafun.task;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Makes named daemon threads that inherit nothing from whoever happened to need them, and can wait for their end. */
final class DaemonThreads implements ThreadFactory {

    private final String name;
    private final @Nullable ClassLoader classLoader;
    private final Queue<Thread> made = new ConcurrentLinkedQueue<>();
    private final AtomicInteger count = new AtomicInteger();

    DaemonThreads(String name) {
        this(name, DaemonThreads.class.getClassLoader());
    }

    DaemonThreads(String name, @Nullable ClassLoader classLoader) {
        this.name = name;
        this.classLoader = classLoader;
    }

    @Override
    public Thread newThread(Runnable body) {
        made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        Thread thread = new Thread(null, body, name + "-" + count.incrementAndGet(), 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(classLoader);
        made.add(thread);
        return thread;
    }

    /** Forgets a thread that will never start. */
    void discard(Thread unstarted) {
        made.remove(unstarted);
    }

    void joinAll(long waitUntil) {
        join(List.copyOf(made), waitUntil);
    }

    static void join(List<Thread> threads, long waitUntil) {
        try {
            for (Thread thread : threads) {
                if (thread != Thread.currentThread()) {
                    TimeUnit.NANOSECONDS.timedJoin(thread, waitUntil - MonotonicClock.now());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
