package dev.extrafun.task;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The real keeper without its thread. The model checker stops the clock, so that thread would sleep for ever; a scenario
 * runs the rounds and expiries itself. Hooks run on the thread that stops their scope.
 */
public final class ManualKeeper {

    private final DeadlineKeeper keeper = DeadlineKeeper.INSTANCE;
    private final AtomicReference<?> inbox =
            (AtomicReference<?>) field(DeadlineKeeper.class, "inbox").get(keeper);
    private final AtomicLong nextRound =
            (AtomicLong) field(DeadlineKeeper.class, "nextRound").get(keeper);
    private final DeadlineHeap heap =
            (DeadlineHeap) field(DeadlineKeeper.class, "heap").get(keeper);
    private final Method round = opened(DeadlineKeeper.class.getDeclaredMethod("round", long.class, boolean.class));

    public ManualKeeper() throws ReflectiveOperationException {
        field(DeadlineKeeper.class, "thread").set(keeper, new Thread(() -> {}, "never started"));
        // With one thread on its books the pool starts none, and its queue runs each job instead of keeping it.
        ((AtomicInteger) field(OffloadPool.class, "threads").get(OffloadPool.CALLBACKS)).set(1);
        field(OffloadPool.class, "jobs").set(OffloadPool.CALLBACKS, new ConcurrentLinkedQueue<Runnable>() {
            @Override
            public boolean add(Runnable job) {
                job.run();
                return true;
            }
        });
    }

    /** Forgets the last schedule. */
    public void reset() {
        inbox.set(null);
        nextRound.set(Long.MAX_VALUE);
        for (Scope scope = heap.earliest(); scope != null; scope = heap.earliest()) {
            heap.remove(scope);
        }
    }

    /** What the keeper does when the deadline of {@code context} has come. */
    public static void expire(TaskContext context) {
        scopeOf(context).expire();
    }

    static Scope scopeOf(TaskContext context) {
        return ((ScopeContext) context).scope();
    }

    /** With {@code idle}, the keeper stops ticking afterwards unless it sees a reason to go on. */
    void round(boolean idle) throws ReflectiveOperationException {
        round.invoke(keeper, MonotonicClock.now(), idle);
    }

    long nextRound() {
        return nextRound.get();
    }

    private static Field field(Class<?> type, String name) throws NoSuchFieldException {
        return opened(type.getDeclaredField(name));
    }

    private static <T extends AccessibleObject> T opened(T member) {
        member.setAccessible(true);
        return member;
    }
}
