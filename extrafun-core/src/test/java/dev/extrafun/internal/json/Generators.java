package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import java.io.File;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lombok.Builder;
import lombok.EqualsAndHashCode;
import lombok.Value;

/**
 * Composes random types from containers and from generic classes in the styles that people write, with random values for
 * each. Every class has a true {@code equals}, so the test needs nothing of the codec to judge a copy.
 */
final class Generators {

    /** A type, and a source of its values. */
    record Generator(Type type, Supplier<Object> values) {}

    record Pair<A, B>(A first, B second) {}

    @Value
    @Builder
    static class Built<T> {
        T content;
        int count;
    }

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Sparse<T>(
            T content,

            @JsonProperty(access = JsonProperty.Access.READ_ONLY)
            int id) {}

    record Shown<T>(
            @JsonSerialize(using = Cents.AsText2.class)
            @tools.jackson.databind.annotation.JsonSerialize(using = Cents.AsText3.class)
            T content) {}

    @EqualsAndHashCode
    static class Base<T> {
        private T content;
    }

    @EqualsAndHashCode(callSuper = true)
    static final class Shadowing<T> extends Base<T> {
        private int content;
    }

    @EqualsAndHashCode
    static final class Concurrent<T> {
        final Map<String, List<T>> entries = new ConcurrentSkipListMap<>(Comparator.reverseOrder());
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    sealed interface Choice {}

    record Left(String text) implements Choice {}

    record Right(Sku sku) implements Choice {}

    record Sku(String code) {}

    @JsonFormat(shape = JsonFormat.Shape.OBJECT)
    enum Colour {
        RED,
        GREEN
    }

    record Converting(long cents) {
        Converting {
            cents *= 100;
        }
    }

    @EqualsAndHashCode
    static class Open {
        int size;
    }

    @EqualsAndHashCode(callSuper = true)
    static final class Extended extends Open {}

    private record Applied(Class<?> raw, List<Type> arguments) implements ParameterizedType {
        @Override
        public Type[] getActualTypeArguments() {
            return arguments.toArray(Type[]::new);
        }

        @Override
        public Type getRawType() {
            return raw;
        }

        @Override
        public Type getOwnerType() {
            return raw.getDeclaringClass();
        }

        @Override
        public String toString() {
            return arguments.stream()
                    .map(Type::getTypeName)
                    .collect(Collectors.joining(", ", raw.getName() + "<", ">"));
        }
    }

    private final Random random;

    Generators(long seed) {
        random = new Random(seed);
    }

    Generator next(int depth) {
        if (depth == 0) {
            return leaf();
        }
        Generator inner = next(random.nextInt(depth));
        Generator other = next(depth - 1);
        return switch (random.nextInt(9)) {
            case 0 -> generic(List.class, () -> fill(new ArrayList<>(), other), other);
            case 1 -> generic(Set.class, () -> fill(pick(new HashSet<>(), new LinkedHashSet<>()), other), other);
            case 2 -> generic(Map.class, () -> map(inner, other), inner, other);
            case 3 -> generic(Pair.class, () -> new Pair<>(orNull(inner), orNull(other)), inner, other);
            case 4 -> generic(Built.class, () -> new Built<>(orNull(other), random.nextInt(2)), other);
            case 5 -> generic(Sparse.class, () -> new Sparse<>(orNull(other), random.nextInt(2)), other);
            case 6 -> generic(Shown.class, () -> new Shown<>(orNull(other)), other);
            case 7 -> generic(Shadowing.class, () -> shadowing(other), other);
            default -> generic(Concurrent.class, () -> concurrent(other), other);
        };
    }

    @SuppressWarnings("JavaUtilDate")
    private Generator leaf() {
        return pick(
                new Generator(String.class, this::text),
                new Generator(Long.class, () -> pick(0L, -1L, random.nextLong())),
                new Generator(
                        Double.class, () -> pick(0.0, -0.0, Double.NaN, Double.longBitsToDouble(random.nextLong()))),
                new Generator(
                        BigDecimal.class, () -> BigDecimal.valueOf(pick(0L, random.nextLong()), random.nextInt(9) - 3)),
                new Generator(Boolean.class, random::nextBoolean),
                new Generator(UUID.class, () -> new UUID(random.nextLong(), random.nextLong())),
                new Generator(Instant.class, this::instant),
                new Generator(ZonedDateTime.class, () -> instant().atZone(ZoneOffset.ofHours(random.nextInt(5)))),
                new Generator(Date.class, () -> new Date(random.nextInt())),
                new Generator(Calendar.class, this::calendar),
                new Generator(
                        Path.class,
                        () -> pick(Path.of("a", "b"), Path.of(""), Path.of("c").toAbsolutePath())),
                new Generator(File.class, () -> pick(new File("a"), new File("c").getAbsoluteFile())),
                new Generator(Colour.class, () -> pick(Colour.values())),
                new Generator(Sku.class, () -> new Sku(pick(text(), null))),
                new Generator(Choice.class, () -> pick(new Left(text()), new Right(new Sku(text())))),
                new Generator(Converting.class, () -> new Converting(random.nextInt(3))),
                new Generator(Open.class, () -> pick(new Open(), new Open(), new Extended())));
    }

    private String text() {
        return pick("", "null", "Sku[code=A1]", "é\n\"😀\\", "#Long 5", "t" + random.nextInt(100));
    }

    private Instant instant() {
        return Instant.ofEpochSecond(random.nextInt(), random.nextInt(1000));
    }

    private Calendar calendar() {
        Calendar calendar = Calendar.getInstance(TimeZone.getTimeZone(pick("UTC", "Asia/Tokyo")));
        calendar.setTimeInMillis(random.nextInt());
        return calendar;
    }

    private Object orNull(Generator generator) {
        return random.nextInt(5) == 0 ? null : generator.values().get();
    }

    private <C extends Collection<Object>> C fill(C container, Generator elements) {
        for (int i = random.nextInt(4); i > 0; i--) {
            container.add(orNull(elements));
        }
        return container;
    }

    private Map<Object, Object> map(Generator keys, Generator values) {
        Map<Object, Object> map = pick(new HashMap<>(), new LinkedHashMap<>());
        for (int i = random.nextInt(4); i > 0; i--) {
            map.put(keys.values().get(), orNull(values));
        }
        return map;
    }

    private Shadowing<Object> shadowing(Generator contents) {
        Shadowing<Object> value = new Shadowing<>();
        value.content = random.nextInt(2);
        ((Base<Object>) value).content = orNull(contents);
        return value;
    }

    private Concurrent<Object> concurrent(Generator elements) {
        Concurrent<Object> value = new Concurrent<>();
        for (int i = random.nextInt(3); i > 0; i--) {
            value.entries.put(text(), fill(new ArrayList<>(), elements));
        }
        return value;
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static Generator generic(Class<?> raw, Supplier<Object> values, Generator... arguments) {
        return new Generator(
                new Applied(raw, Arrays.stream(arguments).map(Generator::type).toList()), values);
    }
}
