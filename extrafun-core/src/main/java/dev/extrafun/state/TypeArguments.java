package dev.extrafun.state;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds what a type passes to a generic supertype, through any number of generic classes between them. */
final class TypeArguments {

    private TypeArguments() {}

    /** Returns the only type argument of {@code generic}, or nothing if {@code type} leaves part of it open. */
    static Optional<Type> find(Type type, Class<?> generic) {
        return find(type, generic, Map.of());
    }

    private static Optional<Type> find(Type type, Class<?> generic, Map<Type, Type> outer) {
        Type raw = type instanceof ParameterizedType parameterized ? parameterized.getRawType() : type;
        if (!(raw instanceof Class<?> rawClass) || !generic.isAssignableFrom(rawClass)) {
            return Optional.empty();
        }
        Map<Type, Type> bindings = new HashMap<>();
        if (type instanceof ParameterizedType parameterized) {
            Type[] arguments = parameterized.getActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                Type variable = rawClass.getTypeParameters()[i];
                substitute(arguments[i], outer).ifPresent(argument -> bindings.put(variable, argument));
            }
        }
        if (rawClass == generic) {
            return Optional.ofNullable(bindings.get(generic.getTypeParameters()[0]));
        }
        List<Type> supertypes = new ArrayList<>(List.of(rawClass.getGenericInterfaces()));
        if (rawClass.getGenericSuperclass() != null) {
            supertypes.add(rawClass.getGenericSuperclass());
        }
        return supertypes.stream()
                .flatMap(supertype -> find(supertype, generic, bindings).stream())
                .findFirst();
    }

    private static Optional<Type> substitute(Type type, Map<Type, Type> bindings) {
        if (type instanceof TypeVariable<?>) {
            return Optional.ofNullable(bindings.get(type));
        }
        if (type instanceof WildcardType wildcard) {
            return substitute(wildcard.getUpperBounds()[0], bindings);
        }
        if (type instanceof GenericArrayType array) {
            return substitute(array.getGenericComponentType(), bindings).map(ArrayOf::new);
        }
        if (type instanceof ParameterizedType parameterized) {
            Type[] open = parameterized.getActualTypeArguments();
            List<Type> arguments = Arrays.stream(open)
                    .flatMap(argument -> substitute(argument, bindings).stream())
                    .toList();
            return arguments.size() == open.length
                    ? Optional.of(new Applied(parameterized.getRawType(), arguments))
                    : Optional.empty();
        }
        return Optional.of(type);
    }

    private record Applied(Type raw, List<Type> arguments) implements ParameterizedType {
        @Override
        public Type[] getActualTypeArguments() {
            return arguments.toArray(Type[]::new);
        }

        @Override
        public Type getRawType() {
            return raw;
        }

        @Override
        public @Nullable Type getOwnerType() {
            return ((Class<?>) raw).getDeclaringClass();
        }

        @Override
        public String toString() {
            return arguments.stream()
                    .map(Type::getTypeName)
                    .collect(Collectors.joining(", ", raw.getTypeName() + "<", ">"));
        }
    }

    private record ArrayOf(Type component) implements GenericArrayType {
        @Override
        public Type getGenericComponentType() {
            return component;
        }

        @Override
        public String toString() {
            return component.getTypeName() + "[]";
        }
    }
}
