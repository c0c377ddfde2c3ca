package dev.extrafun.internal.json;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The {@link StandIn}s of one dialect. */
final class StandIns {

    private static final Map<Class<?>, StandIn<?, ?>> OF_LIBRARIES =
            ServiceLoader.load(StandIn.Provider.class, StandIn.class.getClassLoader()).stream()
                    .flatMap(provider -> provider.get().standIns().stream())
                    .collect(Collectors.toUnmodifiableMap(StandIn::type, standIn -> standIn));

    private static final List<StandIn<?, ?>> IN_BOTH_FORMATS = List.of(
            new StandIn<>(LongAdder.class, Long.class, LongAdder::sum, StandIns::longAdder),
            new StandIn<>(DoubleAdder.class, Double.class, DoubleAdder::sum, StandIns::doubleAdder),
            new StandIn<>(
                    Untyped.class,
                    Object.class,
                    untyped -> TaggedTree.tag(untyped.value()),
                    stored -> new Untyped(TaggedTree.untag(stored))));

    /** Jackson makes paths absolute, and keeps only a calendar's instant. */
    private static final List<StandIn<?, ?>> IN_FORMAT_2 = List.of(
            new StandIn<>(Path.class, String.class, StandIns::pathToText, StandIns::textToPath),
            new StandIn<>(File.class, String.class, File::getPath, File::new),
            new StandIn<>(Calendar.class, StoredCalendar.class, StoredCalendar::of, StoredCalendar::toCalendar));

    /** No path holds this character. An empty text would pass for format 1 on Jackson 2, and be read as null by 3. */
    private static final String EMPTY_PATH = "\0";

    /** These serve their subclasses too. */
    private final List<StandIn<?, ?>> builtIn = new ArrayList<>(IN_BOTH_FORMATS);

    private record NoFields() {}

    StandIns(MapperDialect dialect, StandIn<?, ?> nodes) {
        if (dialect == MapperDialect.FIELDS) {
            builtIn.addAll(IN_FORMAT_2);
            builtIn.add(nodes);
        }
    }

    static @Nullable StandIn<?, ?> ofLibrary(Class<?> type) {
        return OF_LIBRARIES.get(type);
    }

    @Nullable
    StandIn<?, ?> forWriting(Class<?> type) {
        return builtIn.stream()
                .filter(standIn -> standIn.type().isAssignableFrom(type))
                .findFirst()
                .orElseGet(() -> ofLibrary(type));
    }

    @Nullable
    StandIn<?, ?> forReading(Class<?> type) {
        StandIn<?, ?> standIn = forWriting(type);
        return standIn != null ? standIn : ofKotlinObject(type);
    }

    /** Kotlin's {@code object} equals only itself, so it comes back as the one instance. */
    private static <T> @Nullable StandIn<T, NoFields> ofKotlinObject(Class<T> type) {
        if (!Classes.isKotlin(type) || Classes.storableFields(type).findAny().isPresent()) {
            return null;
        }
        return Arrays.stream(type.getDeclaredFields())
                .filter(field -> field.getName().equals("INSTANCE") && field.getType() == type)
                .findFirst()
                .map(field -> type.cast(Classes.valueOf(field, null)))
                .map(instance -> new StandIn<>(type, NoFields.class, same -> new NoFields(), stored -> instance))
                .orElse(null);
    }

    private static String pathToText(Path path) {
        return path.toString().isEmpty() ? EMPTY_PATH : path.toString();
    }

    private static Path textToPath(String text) {
        return Path.of(text.equals(EMPTY_PATH) ? "" : text);
    }

    private static LongAdder longAdder(long sum) {
        LongAdder adder = new LongAdder();
        adder.add(sum);
        return adder;
    }

    private static DoubleAdder doubleAdder(double sum) {
        DoubleAdder adder = new DoubleAdder();
        adder.add(sum);
        return adder;
    }
}
