package dev.extrafun.function;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A method with some parameters bound by name, from {@link Functions#curryByName(Object, String, Map)}. Immutable.
 * Arguments are unboxed and widened as in a Java call; a varargs parameter takes an array.
 *
 * @param <R> what the method returns
 */
public final class CurriedMethod<R extends @Nullable Object> {

    private final @Nullable Object target;
    private final Method method;
    private final Parameter[] parameters;
    private final Map<String, @Nullable Object> bound;

    private CurriedMethod(@Nullable Object target, Method method, Map<String, ?> bound) {
        this.target = target;
        this.method = method;
        this.parameters = method.getParameters();
        this.bound = new HashMap<>(bound);
        this.bound.forEach((name, value) -> check(parameter(name), value));
    }

    static CurriedMethod<@Nullable Object> find(Object target, String name, Map<String, ?> arguments) {
        Class<?> type = target instanceof Class<?> given ? given : target.getClass();
        List<Method> named = new Members(type)
                .named(name).stream()
                        .filter(method -> !(target instanceof Class) || Modifier.isStatic(method.getModifiers()))
                        .toList();
        if (named.isEmpty()) {
            throw new IllegalArgumentException("methodName: " + type.getName() + " has no "
                    + (target instanceof Class ? "static " : "") + "method '" + name + "'");
        }
        List<Method> fitting =
                named.stream().filter(method -> takes(method, arguments)).toList();
        if (fitting.size() == 1 || named.size() == 1) {
            return of(target, fitting.isEmpty() ? named.get(0) : fitting.get(0), arguments);
        }
        if (fitting.isEmpty()) {
            named.forEach(CurriedMethod::requireNames);
        }
        throw new IllegalArgumentException("arguments " + arguments.keySet() + " fit " + fitting.size() + " of "
                + named.stream().map(CurriedMethod::describe).sorted().toList()
                + "; correct them, or pass the Method that you mean");
    }

    static CurriedMethod<@Nullable Object> of(@Nullable Object target, Method method, Map<String, ?> arguments) {
        Class<?> owner = method.getDeclaringClass();
        if (!Modifier.isStatic(method.getModifiers()) && !owner.isInstance(target)) {
            throw new IllegalArgumentException("target must be a " + owner.getName() + ", not " + typeOf(target));
        }
        requireNames(method);
        if (!method.trySetAccessible()) {
            throw new IllegalArgumentException("Cannot call " + describe(method) + ": " + owner.getModule()
                    + " must open " + owner.getPackageName() + " to extrafun, by 'opens' or --add-opens");
        }
        return new CurriedMethod<>(target, method, arguments);
    }

    /**
     * Calls the method with {@code arguments} for the parameters that are not bound, in their order. What the method
     * throws passes through, a checked exception as the cause of an {@link UndeclaredThrowableException}.
     *
     * @return the method's result, boxed; null for {@code void}
     * @throws IllegalArgumentException if the arguments do not fit in number or type
     */
    public R call(@Nullable Object... arguments) {
        requireNonNull(arguments, "arguments; to pass one null, write (Object) null");
        if (arguments.length != parameters.length - bound.size()) {
            throw new IllegalArgumentException("arguments: " + this + " needs " + (parameters.length - bound.size())
                    + " more, not " + arguments.length);
        }
        @Nullable Object[] all = new Object[parameters.length];
        int next = 0;
        for (int i = 0; i < all.length; i++) {
            String name = parameters[i].getName();
            all[i] = bound.containsKey(name) ? bound.get(name) : check(parameters[i], arguments[next++]);
        }
        return invoke(all);
    }

    /** A form of this method with one more parameter bound, or bound anew. */
    public CurriedMethod<R> with(String parameterName, @Nullable Object value) {
        Map<String, @Nullable Object> more = new HashMap<>(bound);
        more.put(requireNonNull(parameterName, "parameterName"), value);
        return new CurriedMethod<>(target, method, more);
    }

    /**
     * A form of this method whose result needs no cast.
     *
     * @throws IllegalArgumentException if the method is not declared to return {@code type} or a subtype
     */
    public <U> CurriedMethod<U> returning(Class<U> type) {
        if (!ArgumentTypes.boxed(requireNonNull(type, "type"))
                .isAssignableFrom(ArgumentTypes.boxed(method.getReturnType()))) {
            throw new IllegalArgumentException("type: " + describe(method) + " returns "
                    + method.getReturnType().getTypeName() + ", not " + type.getTypeName());
        }
        return new CurriedMethod<>(target, method, bound);
    }

    /** The method and the names of its bound parameters, without their values. */
    @Override
    public String toString() {
        return describe(method) + " with " + bound.keySet().stream().sorted().toList() + " bound";
    }

    @SuppressWarnings("unchecked") // R is Object, or was checked by returning()
    private R invoke(@Nullable Object[] arguments) {
        try {
            return (R) method.invoke(target, arguments);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("Cannot call " + describe(method), e);
        } catch (InvocationTargetException e) {
            Throwable thrown = e.getTargetException();
            if (thrown instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            if (thrown instanceof Error error) {
                throw error;
            }
            if (thrown instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw new UndeclaredThrowableException(thrown, describe(method) + " threw " + thrown);
        }
    }

    private Parameter parameter(String name) {
        return Arrays.stream(parameters)
                .filter(parameter -> parameter.getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(describe(method) + " has no parameter '" + name + "'"));
    }

    private @Nullable Object check(Parameter parameter, @Nullable Object value) {
        if (!ArgumentTypes.acceptsValue(parameter.getType(), value)) {
            throw new IllegalArgumentException(
                    "Parameter '" + parameter.getName() + "' of " + describe(method) + " cannot take " + typeOf(value));
        }
        return value;
    }

    private static boolean takes(Method method, Map<String, ?> arguments) {
        return arguments.entrySet().stream()
                .allMatch(argument -> Arrays.stream(method.getParameters())
                        .anyMatch(parameter -> parameter.getName().equals(argument.getKey())
                                && ArgumentTypes.acceptsValue(parameter.getType(), argument.getValue())));
    }

    private static void requireNames(Method method) {
        if (!Arrays.stream(method.getParameters()).allMatch(Parameter::isNamePresent)) {
            throw new IllegalArgumentException("The parameters of " + describe(method)
                    + " have no names at run time; compile the class with -parameters, or use curry");
        }
    }

    private static String describe(Method method) {
        return Arrays.stream(method.getParameters())
                .map(parameter -> parameter.getType().getSimpleName() + " " + parameter.getName())
                .collect(joining(", ", method.getDeclaringClass().getSimpleName() + "." + method.getName() + "(", ")"));
    }

    private static String typeOf(@Nullable Object value) {
        return value == null ? "null" : "a " + value.getClass().getTypeName();
    }
}
