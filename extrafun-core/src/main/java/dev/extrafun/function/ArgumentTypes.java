package dev.extrafun.function;

import java.lang.invoke.MethodType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The conversions that Java applies to a method's argument (JLS 5.3). */
final class ArgumentTypes {

    private static final List<Class<?>> WIDENING =
            List.of(byte.class, short.class, int.class, long.class, float.class, double.class);

    private ArgumentTypes() {}

    static boolean acceptsType(Class<?> parameter, Class<?> argument) {
        if (!parameter.isPrimitive()) {
            return parameter.isAssignableFrom(boxed(argument));
        }
        Class<?> primitive = MethodType.methodType(argument).unwrap().returnType();
        if (primitive == parameter) {
            return true;
        }
        // A char widens to whatever a short widens to.
        int rank = WIDENING.indexOf(primitive == char.class ? short.class : primitive);
        return rank >= 0 && rank < WIDENING.indexOf(parameter);
    }

    static boolean acceptsValue(Class<?> parameter, @Nullable Object argument) {
        return argument == null ? !parameter.isPrimitive() : acceptsType(parameter, argument.getClass());
    }

    static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }
}
