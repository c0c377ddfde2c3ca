package dev.extrafun.task;

import dev.extrafun.task.Outcome.Stop;
import dev.extrafun.task.internal.Limit;
import org.jspecify.annotations.Nullable;

/** A shield that is raised in one callback and lowered in another, and leaves the interrupt flag as it found it. */
final class ShieldHandle implements Limit.Handle {

    private final ScopeStack stack = ScopeStack.ofCurrentThread();
    private final Scope scope = InlineScope.newShield(stack);
    private final @Nullable Stop alreadyNoticed = stack.raiseShield(scope);
    private final boolean foreignInterrupt = Thread.interrupted();

    @Override
    public void close() {
        // Otherwise it is closed already, or the limit around it has ended and taken it off the stack.
        if (stack.innermost() == scope) {
            if (foreignInterrupt) {
                Thread.currentThread().interrupt();
            }
            // Tasks that were started behind the shield are on their own from here.
            scope.finish(Outcome.PassedToCaller.RETURNED);
            stack.lowerShield(scope, alreadyNoticed);
        }
    }
}
