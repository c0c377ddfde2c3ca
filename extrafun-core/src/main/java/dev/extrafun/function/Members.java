package dev.extrafun.function;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The methods of a class as the compiler sees them. Reflection's own list has bridges and erased parameters, by which a
 * {@code String} could be compared to any object.
 */
final class Members {

    private final Class<?> type;
    private final Set<Class<?>> supertypes = new LinkedHashSet<>();
    private final Map<Type, Class<?>> typeArguments = new HashMap<>();

    Members(Class<?> type) {
        this.type = type;
        addWithSupertypes(type);
        supertypes.add(Object.class);
    }

    /** The methods called {@code name}, of any visibility, without those that are overridden. */
    List<Method> named(String name) {
        Map<List<Class<?>>, Method> bySignature = new LinkedHashMap<>();
        for (Class<?> supertype : supertypes) {
            for (Method method : supertype.getDeclaredMethods()) {
                if (method.getName().equals(name) && !method.isSynthetic() && isMember(method)) {
                    bySignature.merge(parameterTypes(method), method, Members::overriding);
                }
            }
        }
        return List.copyOf(bySignature.values());
    }

    /** The parameter types with this class's type arguments filled in. */
    List<Class<?>> parameterTypes(Method method) {
        return Arrays.stream(method.getGenericParameterTypes())
                .<Class<?>>map(this::erase)
                .toList();
    }

    private boolean isMember(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return owner == type || !(owner.isInterface() && Modifier.isStatic(method.getModifiers()));
    }

    private static Method overriding(Method nearer, Method farther) {
        boolean onlyFartherIsPublic =
                Modifier.isPublic(farther.getModifiers()) && !Modifier.isPublic(nearer.getModifiers());
        return onlyFartherIsPublic ? farther : nearer;
    }

    private void addWithSupertypes(Type supertype) {
        Class<?> raw = erase(supertype);
        if (supertype instanceof ParameterizedType parameterized) {
            Type[] arguments = parameterized.getActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                typeArguments.putIfAbsent(raw.getTypeParameters()[i], erase(arguments[i]));
            }
        }
        if (supertypes.add(raw)) {
            if (raw.getGenericSuperclass() != null) {
                addWithSupertypes(raw.getGenericSuperclass());
            }
            Arrays.stream(raw.getGenericInterfaces()).forEach(this::addWithSupertypes);
        }
    }

    private Class<?> erase(Type generic) {
        if (generic instanceof ParameterizedType parameterized) {
            return erase(parameterized.getRawType());
        }
        if (generic instanceof GenericArrayType array) {
            return erase(array.getGenericComponentType()).arrayType();
        }
        if (generic instanceof TypeVariable<?> variable) {
            Class<?> argument = typeArguments.get(variable);
            return argument != null ? argument : erase(variable.getBounds()[0]);
        }
        return (Class<?>) generic;
    }
}
