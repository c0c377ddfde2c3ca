package dev.extrafun.task;

import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Reaches virtual threads from Java 17 bytecode. */
final class VirtualThreads {

    private VirtualThreads() {}

    static ThreadFactory named(String name, @Nullable ClassLoader classLoader) {
        ThreadFactory factory = factory(name + "-");
        return body -> {
            Thread thread = factory.newThread(body);
            thread.setContextClassLoader(classLoader);
            return thread;
        };
    }

    private static ThreadFactory factory(String prefix) {
        try {
            Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
            Class<?> type = Class.forName("java.lang.Thread$Builder");
            type.getMethod("name", String.class, long.class).invoke(builder, prefix, 1L);
            type.getMethod("inheritInheritableThreadLocals", boolean.class).invoke(builder, false);
            return (ThreadFactory) type.getMethod("factory").invoke(builder);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "Virtual threads need Java 21 or later, and this is " + Runtime.version()
                            + ". Use a newer JDK or leave virtualThreads off.",
                    e);
        }
    }
}
