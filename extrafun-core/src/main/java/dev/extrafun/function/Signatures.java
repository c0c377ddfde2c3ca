package dev.extrafun.function;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.IntStream;

/** Asks what a class can be called with. */
public final class Signatures {

    private Signatures() {}

    /**
     * Whether {@code type} has a public method, static or not, that accepts arguments of these types by Java's rules for
     * subtypes, boxing, widening and varargs.
     *
     * <p>Type arguments that the class gives its supertypes count: {@code String.compareTo} takes no {@code Integer}.
     * Its own type variables stand for their bounds. A call that fits several overloads equally well counts too.
     *
     * @throws IllegalArgumentException if an argument type is {@code void}
     */
    public static boolean hasSignature(Class<?> type, String methodName, Class<?>... argumentTypes) {
        requireNonNull(type, "type");
        requireNonNull(methodName, "methodName");
        requireNonNull(argumentTypes, "argumentTypes");
        for (int i = 0; i < argumentTypes.length; i++) {
            if (requireNonNull(argumentTypes[i], "argumentTypes[" + i + "]") == void.class) {
                throw new IllegalArgumentException("argumentTypes[" + i + "] is void; for no arguments, pass no types");
            }
        }
        Members members = new Members(type);
        for (Method method : members.named(methodName)) {
            List<Class<?>> parameters = members.parameterTypes(method);
            if (Modifier.isPublic(method.getModifiers())
                    && (fits(parameters, argumentTypes)
                            || (method.isVarArgs() && fitsSpread(parameters, argumentTypes)))) {
                return true;
            }
        }
        return false;
    }

    private static boolean fits(List<Class<?>> parameters, Class<?>[] arguments) {
        return parameters.size() == arguments.length
                && IntStream.range(0, arguments.length)
                        .allMatch(i -> ArgumentTypes.acceptsType(parameters.get(i), arguments[i]));
    }

    private static boolean fitsSpread(List<Class<?>> parameters, Class<?>[] arguments) {
        int fixed = parameters.size() - 1;
        Class<?> repeated = parameters.get(fixed).getComponentType();
        return arguments.length >= fixed
                && IntStream.range(0, arguments.length)
                        .allMatch(
                                i -> ArgumentTypes.acceptsType(i < fixed ? parameters.get(i) : repeated, arguments[i]));
    }
}
