package dev.extrafun.task;

import org.jspecify.annotations.Nullable;

/** Lends a thread that all applications share the class loader of one of them. */
final class ContextClassLoaders {

    private ContextClassLoaders() {}

    static @Nullable ClassLoader current() {
        return Thread.currentThread().getContextClassLoader();
    }

    static void runWith(@Nullable ClassLoader loader, Runnable action) {
        ClassLoader usual = current();
        boolean changed = loader != usual && trySet(loader);
        try {
            action.run();
        } finally {
            if (changed) {
                trySet(usual);
            }
        }
    }

    private static boolean trySet(@Nullable ClassLoader loader) {
        try {
            Thread.currentThread().setContextClassLoader(loader);
            return true;
        } catch (SecurityException oneOfTheJdksOwnThreads) {
            return false;
        }
    }
}
