package dev.extrafun.spring.internal;

import java.lang.reflect.Modifier;
import java.util.Arrays;

/** Tells whether a proxy can keep the class of the object that it stands for. */
public final class Subclasses {

    private Subclasses() {}

    /** False also for a class with a final method, which would run on the proxy's own empty fields. */
    public static boolean canProxy(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && Arrays.stream(type.getMethods())
                        .noneMatch(method -> Modifier.isFinal(method.getModifiers())
                                && !Modifier.isStatic(method.getModifiers())
                                && method.getDeclaringClass() != Object.class);
    }
}
