package dev.extrafun.task;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes named daemon threads that inherit nothing from whoever happened to need them, and can wait for their end. */
final class DaemonThreads implements ThreadFactory {

    private final String name;
    private final @Nullable ClassLoader classLoader;
    private final List<Thread> made = new ArrayList<>();
    private int count;

    DaemonThreads(String name) {
        this(name, DaemonThreads.class.getClassLoader());
    }

    DaemonThreads(String name, @Nullable ClassLoader classLoader) {
        this.name = name;
        this.classLoader = classLoader;
    }

    @Override
    public synchronized Thread newThread(Runnable body) {
        made.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        Thread thread = new Thread(null, body, name + "-" + ++count, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(classLoader);
        made.add(thread);
        return thread;
    }

    void joinAll(long waitUntil) {
        List<Thread> threads;
        synchronized (this) {
            threads = List.copyOf(made);
        }
        join(threads, waitUntil);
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
