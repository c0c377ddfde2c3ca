package dev.extrafun.task;

import dev.extrafun.task.Outcome.Stop;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The scopes open on one thread, and the ownership of that thread's interrupt flag.
 *
 * <p>A scope that ends in time is pushed and popped without a lock. A stopped one is interrupted and popped under this
 * object's monitor, so our interrupt either lands while the scope is on the stack, and is cleared as it leaves, or not at
 * all.
 */
final class ScopeStack {

    /**
     * Weak, or a servlet container's threads would keep this class's loader after the application has been undeployed. Each
     * open scope holds its stack, and an empty stack has nothing to remember.
     */
    private static final ThreadLocal<WeakReference<ScopeStack>> CURRENT = new ThreadLocal<>();

    private static final VarHandle INNERMOST = VarHandles.field(MethodHandles.lookup(), "innermost", Scope.class);

    /** Whether the keeper is going to look at this stack. */
    volatile boolean inKeepersInbox;

    private final Thread thread = Thread.currentThread();
    private volatile @Nullable Scope innermost;

    /** The stop that we interrupted the thread for and have not cleaned up after. */
    private @Nullable Stop interruptedFor;

    private boolean foreignInterrupt;

    private ScopeStack() {}

    static ScopeStack ofCurrentThread() {
        ScopeStack stack = existing();
        if (stack == null) {
            stack = new ScopeStack();
            CURRENT.set(new WeakReference<>(stack));
        }
        return stack;
    }

    static @Nullable Scope innermostOfCurrentThread() {
        ScopeStack stack = existing();
        return stack == null ? null : stack.innermost;
    }

    private static @Nullable ScopeStack existing() {
        WeakReference<ScopeStack> reference = CURRENT.get();
        return reference == null ? null : reference.get();
    }

    @Nullable
    Scope innermost() {
        return innermost;
    }

    void push(Scope scope) {
        scope.outer = innermost;
        innermost = scope;
    }

    /** Pops {@code scope}; {@code undisturbed} says that no stop has reached it, or can any more. */
    void pop(Scope scope, boolean undisturbed) {
        if (undisturbed && !scope.shielded) {
            INNERMOST.setRelease(this, scope.outer);
        } else {
            popAndSettleInterrupt(scope);
        }
    }

    private synchronized void popAndSettleInterrupt(Scope scope) {
        innermost = scope.outer;
        if (scope.overdue) {
            scope.options.statistics().overdue.remove(scope);
        }
        withdrawInterrupt();
        for (Scope enclosing = scope.outer; enclosing != null && !enclosing.shielded; enclosing = enclosing.outer) {
            Stop stop = enclosing.stopReason();
            if (stop != null && enclosing.interruptsFor(stop)) {
                interrupt(stop);
                return;
            }
        }
    }

    /** Takes back our interrupt, and holds back further ones until {@code scope} is popped. */
    synchronized void holdBackInterrupts(Scope scope) {
        scope.shielded = true;
        withdrawInterrupt();
    }

    /** Pushes {@code shield}, and holds interrupts back. Returns the stop whose interrupt the body has already taken, if there is one. */
    synchronized @Nullable Stop raiseShield(Scope shield) {
        Stop noticed = thread.isInterrupted() ? null : interruptedFor;
        push(shield);
        holdBackInterrupts(shield);
        return noticed;
    }

    /** Pops {@code shield}, and sends the interrupt that it held back, unless that belongs to {@code alreadyNoticed}. */
    @SuppressWarnings("ReferenceEquality") // two limits with one name and duration have equal stops
    synchronized void lowerShield(Scope shield, @Nullable Stop alreadyNoticed) {
        innermost = shield.outer;
        withdrawInterrupt();
        Stop outermost = null;
        for (Scope enclosing = shield.outer; enclosing != null && !enclosing.shielded; enclosing = enclosing.outer) {
            Stop stop = enclosing.stopReason();
            if (stop != null && enclosing.interruptsFor(stop)) {
                outermost = stop;
            }
        }
        if (outermost == null) {
            return;
        }
        if (outermost == alreadyNoticed) {
            interruptedFor = outermost;
            foreignInterrupt = thread.isInterrupted();
        } else {
            interrupt(outermost);
        }
    }

    /** Sends the interrupt for {@code scope} now if it is still on its way, so that it cannot arrive later. */
    synchronized void deliverIfUnderWay(Scope scope, Stop stop) {
        if (!scope.overdue) {
            deliver(scope, stop);
        }
    }

    /** Has {@code abort} run before a stop of {@code scope} interrupts the thread, or now if that stop has come. */
    synchronized void addAbort(Scope scope, CancelHook abort) {
        scope.dependents().beforeInterrupt.add(abort);
        Stop stop = scope.stopReason();
        if (stop != null) {
            runAborts(scope);
            deliverIfUnderWay(scope, stop);
        }
    }

    synchronized void removeAbort(Scope scope, CancelHook abort) {
        scope.dependents().beforeInterrupt.remove(abort);
    }

    private static void runAborts(Scope scope) {
        Stop stop = scope.stopReason();
        if (stop != null && scope.interruptsFor(stop)) {
            List<CancelHook> aborts = scope.dependents().beforeInterrupt;
            while (!aborts.isEmpty()) {
                aborts.remove(0).run();
            }
        }
    }

    /** The scope directly inside {@code scope} that shares its fate, if there is one. */
    @Nullable
    Scope nestedIn(Scope scope) {
        for (Scope candidate = innermost; candidate != null; candidate = candidate.outer) {
            if (candidate.outer == scope) {
                return candidate.parent == scope ? candidate : null;
            }
        }
        return null;
    }

    /** Tells the thread that {@code scope} was stopped, if its body is still running. */
    synchronized void deliver(Scope scope, Stop stop) {
        boolean heldBack = false;
        for (Scope candidate = innermost; candidate != null; candidate = candidate.outer) {
            heldBack |= candidate.shielded || candidate.isCommitted();
            if (candidate == scope) {
                scope.overdue = true;
                scope.options.statistics().overdue.add(scope);
                if (!heldBack && scope.interruptsFor(stop)) {
                    interrupt(stop);
                }
                return;
            }
        }
    }

    @SuppressWarnings(
            "ReferenceEquality") // one stop reaches several scopes, and a second interrupt would hit clean-up code
    private void interrupt(Stop stop) {
        if (interruptedFor == stop) {
            return;
        }
        if (interruptedFor == null) {
            foreignInterrupt = thread.isInterrupted();
        }
        interruptedFor = stop;
        for (Scope scope = innermost; scope != null; scope = scope.outer) {
            scope.interrupted = true;
        }
        for (Scope scope = innermost; scope != null && !scope.shielded; scope = scope.outer) {
            runAborts(scope);
        }
        thread.interrupt();
    }

    /** A stop hides what the body threw. If that was someone else's interrupt, only the flag can still tell of it. */
    synchronized void keepForeignInterrupt(Scope stopped, @Nullable Throwable thrown) {
        if (thrown instanceof InterruptedException && !stopped.interrupted) {
            thread.interrupt();
        }
    }

    private void withdrawInterrupt() {
        if (interruptedFor == null) {
            return;
        }
        interruptedFor = null;
        if (foreignInterrupt) {
            thread.interrupt();
        } else {
            Thread.interrupted();
        }
    }
}
