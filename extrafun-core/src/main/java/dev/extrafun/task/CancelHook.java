package dev.extrafun.task;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** Something to close when a scope is stopped. Whoever removes it from the stopped scope runs it, so it runs once. */
final class CancelHook implements Dependent, Registration, Runnable {

    private final Scope scope;
    private final AutoCloseable action;
    private final @Nullable ClassLoader classLoader;
    private final long order = Dependents.nextOrder();

    CancelHook(Scope scope, AutoCloseable action) {
        this.scope = scope;
        this.action = action;
        this.classLoader = scope.options.loaderForCallbacks();
    }

    static CancelHook register(Scope scope, AutoCloseable action) {
        CancelHook hook = new CancelHook(scope, action);
        scope.dependents().add(hook);
        if (scope.stopReason() != null && scope.dependents().remove(hook)) {
            hook.run();
        }
        return hook;
    }

    @Override
    public void close() {
        // A body that notices the stop early must not take the hook away before it has run.
        if (scope.stopReason() == null) {
            scope.dependents().remove(this);
        }
    }

    @Override
    public long order() {
        return order;
    }

    @Override
    public void run() {
        ContextClassLoaders.runWith(classLoader, this::closeAction);
    }

    private void closeAction() {
        try {
            action.close();
        } catch (Exception | Error e) {
            System.getLogger(CancelHook.class.getName())
                    .log(Level.WARNING, "A cancel hook of '" + scope.options.name() + "' failed", e);
        }
    }
}
