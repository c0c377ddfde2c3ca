package dev.extrafun.task;

import dev.extrafun.task.Outcome.Stop;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries a stop to everything that is nested in a scope or was started by it. The keeper runs this too, so whatever can
 * wait for a lock, or is the application's code, goes to an {@link OffloadPool}.
 */
final class StopPropagation {

    private StopPropagation() {}

    /** Iterates, since a chain of tasks may be deeper than the stack. Interrupts follow once every state is decided. */
    static void from(Scope origin, Stop stop) {
        List<Scope> stopped = new ArrayList<>(2);
        List<CancelHook> hooks = new ArrayList<>(0);
        stopped.add(origin);
        for (int i = 0; i < stopped.size(); i++) {
            Scope scope = stopped.get(i);
            ScopeStack stack = scope.stack();
            Scope nested = stack == null ? null : stack.nestedIn(scope);
            if (nested != null && nested.markStopped(stop)) {
                stopped.add(nested);
            }
            for (Dependent dependent : scope.takeDependents()) {
                if (dependent instanceof CancelHook hook) {
                    hooks.add(hook);
                } else if (dependent instanceof Task<?> child && child.markStopped(stop)) {
                    stopped.add(child);
                }
            }
        }
        for (Scope scope : stopped) {
            scope.releaseWaiters();
            ScopeStack stack = scope.stack();
            if (stack != null) {
                OffloadPool.INTERRUPTS.runOffKeeper(() -> stack.deliver(scope, stop));
            }
        }
        hooks.forEach(OffloadPool.CALLBACKS::execute);
        stopped.forEach(Scope::runCallbacks);
    }
}
