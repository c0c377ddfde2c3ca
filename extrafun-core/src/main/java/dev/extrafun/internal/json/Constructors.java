package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the constructor that takes a class's fields, as Lombok and Kotlin generate it. The Jacksons find it by
 * themselves only sometimes, and not in the same cases.
 */
final class Constructors {

    /** A constructor, and the field that each of its parameters stands for. */
    private record Match(Constructor<?> constructor, List<String> fieldNames) {}

    private static final ClassValue<Optional<Match>> MATCHES = new ClassValue<>() {
        @Override
        protected Optional<Match> computeValue(Class<?> type) {
            return isLeftToJackson(type) ? Optional.empty() : best(type);
        }
    };

    private Constructors() {}

    static boolean canBuildFromFields(Class<?> type) {
        return !Modifier.isAbstract(type.getModifiers())
                && (type.isRecord()
                        || withoutParameters(type).isPresent()
                        || MATCHES.get(type).isPresent());
    }

    /** Whether this is the constructor through which its class is rebuilt, unless an annotation names another. */
    static boolean isPreferred(Constructor<?> constructor) {
        return takesTheFields(constructor) || isTheOnlyWay(constructor);
    }

    /** As Jackson 2 has it: a parameter that is named as no field gets null or zero, and the fields are set afterwards. */
    private static boolean isTheOnlyWay(Constructor<?> constructor) {
        return constructor.getParameterCount() > 1
                && constructor.getParameters()[0].isNamePresent()
                && !hasAnnotations(constructor)
                && !isLeftToJackson(constructor.getDeclaringClass())
                && constructor.getDeclaringClass().getDeclaredConstructors().length == 1
                && Arrays.stream(constructor.getDeclaringClass().getDeclaredMethods())
                        .noneMatch(method -> method.isAnnotationPresent(JsonCreator.class));
    }

    private static boolean takesTheFields(Member creator) {
        return MATCHES.get(creator.getDeclaringClass())
                .filter(match -> match.constructor().equals(creator))
                .isPresent();
    }

    /** Returns the field that a parameter stands for, or null if {@code creator} is not the one that takes them. */
    static @Nullable String fieldName(Member creator, int parameter) {
        return takesTheFields(creator)
                ? MATCHES.get(creator.getDeclaringClass())
                        .orElseThrow()
                        .fieldNames()
                        .get(parameter)
                : null;
    }

    /**
     * Whether the class also has a constructor without parameters, and that one makes a container of a special kind, which
     * {@code other} would not.
     */
    static boolean bypassesContainers(Constructor<?> other) {
        Class<?> type = other.getDeclaringClass();
        if (other.getParameterCount() == 0 || type.isRecord() || Classes.isFromJdk(type) || hasAnnotations(other)) {
            return false;
        }
        List<Field> containers = Classes.storableFields(type)
                .filter(field -> ContainerKinds.isContainer(field.getType()))
                .toList();
        Constructor<?> plain = withoutParameters(type).orElse(null);
        if (containers.isEmpty() || plain == null || !plain.trySetAccessible()) {
            return false;
        }
        try {
            Object blank = plain.newInstance();
            return containers.stream()
                    .map(field -> Classes.valueOf(field, blank))
                    .anyMatch(made -> made != null && ContainerKinds.isSpecial(made));
        } catch (ReflectiveOperationException unusable) {
            return false;
        }
    }

    private static boolean isLeftToJackson(Class<?> type) {
        return type.isRecord()
                || type.isEnum()
                || Modifier.isAbstract(type.getModifiers())
                || Classes.isFromJdk(type)
                || ContainerKinds.isContainer(type)
                || Throwable.class.isAssignableFrom(type)
                || withoutParameters(type).isPresent();
    }

    private static Optional<Constructor<?>> withoutParameters(Class<?> type) {
        return Arrays.stream(type.getDeclaredConstructors())
                .filter(constructor -> constructor.getParameterCount() == 0)
                .findFirst();
    }

    /** The only public constructor if that takes fields, and else the one that takes the most. */
    private static Optional<Match> best(Class<?> type) {
        List<Match> matches = Arrays.stream(type.getDeclaredConstructors())
                .filter(constructor -> !constructor.isSynthetic())
                .flatMap(constructor -> byName(constructor).or(() -> byPosition(constructor)).stream())
                .sorted(Comparator.comparingInt(match -> -match.fieldNames().size()))
                .toList();
        Constructor<?>[] visible = type.getConstructors();
        Optional<Match> onlyPublic = matches.stream()
                .filter(match -> visible.length == 1 && match.constructor().equals(visible[0]))
                .findFirst();
        boolean tie = matches.size() > 1
                && matches.get(0).fieldNames().size()
                        == matches.get(1).fieldNames().size();
        return onlyPublic.or(() -> tie ? Optional.empty() : matches.stream().findFirst());
    }

    private static Optional<Match> byName(Constructor<?> constructor) {
        List<Field> fields = Classes.fields(constructor.getDeclaringClass()).toList();
        boolean allAreFields = Arrays.stream(constructor.getParameters())
                .allMatch(parameter ->
                        parameter.isNamePresent() && fields.stream().anyMatch(field -> standsFor(parameter, field)));
        List<String> names = Arrays.stream(constructor.getParameters())
                .map(Parameter::getName)
                .toList();
        return allAreFields ? Optional.of(new Match(constructor, names)) : Optional.empty();
    }

    private static boolean standsFor(Parameter parameter, Field field) {
        return field.getName().equals(parameter.getName())
                && parameter.getType().isAssignableFrom(field.getType());
    }

    // Kotlin declares the primary constructor's properties first, in order. Elsewhere two of one type could be swapped,
    // and parameters with names of their own may well mean something other than the fields.
    private static Optional<Match> byPosition(Constructor<?> constructor) {
        Class<?> type = constructor.getDeclaringClass();
        List<Class<?>> parameters = List.of(constructor.getParameterTypes());
        boolean kotlin = Classes.isKotlin(type);
        List<Field> fields = Classes.ownFields(type)
                .limit(kotlin ? parameters.size() : Long.MAX_VALUE)
                .toList();
        boolean certain = kotlin
                ? !constructor.getParameters()[0].isNamePresent()
                : Set.copyOf(parameters).size() == parameters.size()
                        && !hasAnnotations(constructor)
                        && (parameters.size() == 1 || !constructor.getParameters()[0].isNamePresent());
        return certain && fields.stream().<Class<?>>map(Field::getType).toList().equals(parameters)
                ? Optional.of(new Match(
                        constructor, fields.stream().map(Field::getName).toList()))
                : Optional.empty();
    }

    /** Whether the constructor or a parameter tells Jackson how to use it. */
    static boolean hasAnnotations(Constructor<?> constructor) {
        return Stream.concat(
                        Arrays.stream(constructor.getAnnotations()),
                        Arrays.stream(constructor.getParameterAnnotations()).flatMap(Arrays::stream))
                .map(annotation -> annotation.annotationType().getName())
                .anyMatch(name -> name.contains(".jackson.") || name.equals("java.beans.ConstructorProperties"));
    }
}
