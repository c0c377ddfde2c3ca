package dev.extrafun.task;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Spare threads for the jobs that the keeper must not do itself, because they can block.
 *
 * <p>One thread serves the queue. When jobs block, the keeper adds threads, so that a slow hook does not hold up the others,
 * while a burst of quick jobs still shares one thread. A {@code ThreadPoolExecutor} would make the keeper wait for its locks.
 */
final class OffloadPool {

    /** Interrupting a thread closes its channel, which can block and can be user code. */
    static final OffloadPool INTERRUPTS = new OffloadPool("extrafun-interrupts");

    /** Runs cancel hooks and completion callbacks. */
    static final OffloadPool CALLBACKS = new OffloadPool("extrafun-callbacks");

    /** How long a job waits behind busy threads before the keeper adds one. */
    private static final long GROW_AFTER = TimeUnit.MILLISECONDS.toNanos(5);

    private static final long KEEP_ALIVE_SECONDS = 10;
    private static final int MAX_GROWTH = 16;
    private static final int MAX_IDLE = 4;

    private record Job(Runnable action, long queuedAt) implements Runnable {

        @Override
        public void run() {
            action.run();
        }
    }

    private final DaemonThreads factory;
    private final Queue<Job> jobs = new ConcurrentLinkedQueue<>();

    /** One permit for each job. A thread that gets a permit and finds no job has been asked to exit. */
    private final Semaphore wakeUps = new Semaphore(0);

    private final AtomicInteger threads = new AtomicInteger();
    private final AtomicInteger busyThreads = new AtomicInteger();

    // Only the keeper's thread uses these two.
    private long lastGrownAt;
    private long lastSeenHeadQueuedAt;

    private OffloadPool(String name) {
        factory = new DaemonThreads(name);
    }

    /** Adds threads where jobs are held up, and returns when the keeper should look again. */
    static long superviseAll() {
        return Math.min(INTERRUPTS.supervise(), CALLBACKS.supervise());
    }

    /** Ends the threads once their jobs are done, and waits for that until {@code waitUntil}. */
    static void retireAll(long waitUntil) {
        INTERRUPTS.retire(waitUntil);
        CALLBACKS.retire(waitUntil);
    }

    /** Runs {@code action} here and now, unless this is the keeper's thread. */
    void runOffKeeper(Runnable action) {
        if (DeadlineKeeper.INSTANCE.isCurrentThread()) {
            execute(action);
        } else {
            action.run();
        }
    }

    void execute(Runnable action) {
        long now = MonotonicClock.now();
        jobs.add(new Job(action, now));
        wakeUps.release();
        try {
            if (threads.compareAndSet(0, 1)) {
                startCountedThread();
            }
        } catch (OutOfMemoryError noThread) {
            // The job stays queued, and the keeper tries again.
        }
        DeadlineKeeper.INSTANCE.wakeBy(now + GROW_AFTER);
    }

    private long supervise() {
        Job head = jobs.peek();
        if (head == null) {
            return Long.MAX_VALUE;
        }
        long now = MonotonicClock.now();
        int size = threads.get();
        // If a thread is free, the job only waits for a processor, and more threads would make that worse.
        if (busyThreads.get() >= size && now - Math.max(head.queuedAt(), lastGrownAt) >= GROW_AFTER) {
            boolean noProgress = head.queuedAt() == lastSeenHeadQueuedAt;
            int growth = noProgress ? Math.max(1, Math.min(size, MAX_GROWTH)) : 1;
            for (int i = 0; i < growth; i++) {
                threads.incrementAndGet();
                startCountedThread();
            }
            lastGrownAt = now;
        }
        lastSeenHeadQueuedAt = head.queuedAt();
        return now + GROW_AFTER;
    }

    private void startCountedThread() {
        try {
            factory.newThread(this::serve).start();
        } catch (RuntimeException | Error e) {
            threads.decrementAndGet();
            throw e;
        }
    }

    private void serve() {
        try {
            // Jobs pass round all threads, so under steady traffic the keep-alive alone would never end one.
            while (runNext() && (threads.get() - busyThreads.get() <= MAX_IDLE || !jobs.isEmpty())) {
                // An interrupt that a job left behind is not meant for the next one.
                Thread.interrupted();
            }
        } catch (InterruptedException askedToExit) {
            // The keeper starts another thread if jobs are left.
        } finally {
            threads.decrementAndGet();
        }
    }

    /** Returns false when the thread should exit. */
    private boolean runNext() throws InterruptedException {
        Job job = wakeUps.tryAcquire(KEEP_ALIVE_SECONDS, TimeUnit.SECONDS) ? jobs.poll() : null;
        if (job == null) {
            return false;
        }
        busyThreads.incrementAndGet();
        try {
            job.run();
        } finally {
            busyThreads.decrementAndGet();
        }
        return true;
    }

    private void retire(long waitUntil) {
        wakeUps.release(threads.get());
        factory.joinAll(waitUntil);
    }
}
