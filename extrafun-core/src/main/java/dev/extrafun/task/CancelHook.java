package dev.extrafun.task;

import java.lang.System.Logger.Level;

/** Something to close when a scope is stopped. Whoever removes it from the stopped scope runs it, so it runs once. */
final class CancelHook implements Registration, Runnable {

    private final Scope scope;
    private final AutoCloseable action;

    private CancelHook(Scope scope, AutoCloseable action) {
        this.scope = scope;
        this.action = action;
    }

    static CancelHook register(Scope scope, AutoCloseable action) {
        CancelHook hook = new CancelHook(scope, action);
        scope.addDependent(hook);
        if (scope.stopReason() != null && scope.removeDependent(hook)) {
            hook.run();
        }
        return hook;
    }

    @Override
    public void close() {
        // A body that notices the stop early must not take the hook away before it has run.
        synchronized (scope) {
            if (scope.stopReason() == null) {
                scope.removeDependent(this);
            }
        }
    }

    @Override
    public void run() {
        try {
            action.close();
        } catch (Exception | Error e) {
            System.getLogger(CancelHook.class.getName())
                    .log(Level.WARNING, "A cancel hook of '" + scope.options.name() + "' failed", e);
        }
    }
}
