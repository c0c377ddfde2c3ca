package dev.extrafun.internal.json;

import java.io.File;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * All about a value that may decide whether it comes back equal: which class stands in which place, and whether it is
 * null, zero or empty there. Values of one shape are taken to fare alike, so only the first is read back.
 *
 * @param oneWayOutput whether some class in it {@linkplain AnnotationRules#hasOneWayOutput has one-way output}
 * @param oneWayInput whether some class in it {@linkplain AnnotationRules#hasOneWayInput has one-way input}
 */
record ValueShape(Set<Feature> features, boolean oneWayOutput, boolean oneWayInput) {

    private static final int MAX_SCALE = 20;
    private static final List<Integer> TIME_FIELDS =
            List.of(Calendar.HOUR_OF_DAY, Calendar.MINUTE, Calendar.SECOND, Calendar.MILLISECOND);

    /**
     * One thing seen in a value.
     *
     * @param place a hash of the last few steps to it. The earlier ones drop out, so a recursive type has few places
     */
    record Feature(long place, Class<?> type, Object variant) {}

    /** Returns null for a value that is too large or too deep to be stored, or that changed too much meanwhile. */
    static @Nullable ValueShape of(Object value, Layouts layouts, long maxParts) {
        Walk walk = new Walk(layouts, maxParts);
        try {
            walk.visit(value, 0, StoredField.ALL, 0);
            return new ValueShape(walk.features, walk.oneWayOutput, walk.oneWayInput);
        } catch (RuntimeException e) {
            // Writing the value meets the same obstacle if it lasts, and has the words for it.
            return null;
        }
    }

    private static Object variantOf(Object scalar) {
        if (scalar instanceof String text) {
            return text.isEmpty() ? 0 : KeyText.looksWrapped(text) ? 2 : 1;
        }
        if (scalar instanceof BigDecimal decimal) {
            // A getter that rounds spares the values with few decimals.
            return List.of(decimal.signum() == 0, Math.max(0, Math.min(decimal.scale(), MAX_SCALE)));
        }
        if (scalar instanceof Number number) {
            return number.doubleValue() == 0;
        }
        if (scalar instanceof Boolean || scalar instanceof Enum<?>) {
            return scalar;
        }
        if (scalar instanceof Path
                || scalar instanceof File
                || scalar instanceof URI
                || scalar instanceof CharSequence) {
            String text = scalar.toString();
            return List.of(text.isEmpty(), text.contains(":"), new File(text).isAbsolute());
        }
        if (scalar instanceof Calendar calendar) {
            // A pattern spares the values whose finer parts are zero.
            return List.of(
                    StoredCalendar.of(calendar).settings(),
                    TIME_FIELDS.stream().map(field -> calendar.get(field) == 0).toList());
        }
        if (scalar instanceof Pattern pattern) {
            return pattern.flags();
        }
        if (scalar instanceof Locale locale) {
            return locale.equals(Locale.forLanguageTag(locale.toLanguageTag()));
        }
        return scalar.getClass().isArray() && Array.getLength(scalar) == 0;
    }

    private static final class Walk {
        /** An {@code Optional} is a level here and none in JSON. */
        private static final int MAX_DEPTH = 2 * Jackson.MAX_DEPTH + 1;

        private static final int ELEMENT = 1;
        private static final int KEY = 2;

        private final Set<Feature> features = new HashSet<>();
        private final Layouts layouts;
        private @Nullable Set<Object> visited;
        private long partsLeft;
        private boolean oneWayOutput;
        private boolean oneWayInput;

        Walk(Layouts layouts, long maxParts) {
            this.layouts = layouts;
            this.partsLeft = maxParts;
        }

        void visit(@Nullable Object value, long place, Predicate<String> keeps, int depth) {
            if (--partsLeft < 0 || depth > MAX_DEPTH) {
                throw new IllegalArgumentException("The value is too large or too deep to be described");
            }
            if (value == null) {
                features.add(new Feature(place, Void.class, true));
                return;
            }
            Layout layout = layouts.of(value);
            features.add(new Feature(place, value.getClass(), variantOf(value, layout)));
            oneWayOutput |= layout.oneWayOutput();
            oneWayInput |= layout.oneWayInput();
            switch (layout.kind()) {
                case HOLDER, REPLACED -> visitAll(Layout.contentsOf(value), step(place, ELEMENT), keeps, depth);
                case COLLECTION -> visitAll((Collection<?>) value, step(place, ELEMENT), keeps, depth);
                case MAP -> {
                    for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
                        visit(entry.getKey(), step(place, KEY), StoredField.ALL, depth + 1);
                        visit(entry.getValue(), step(place, ELEMENT), keeps, depth + 1);
                    }
                }
                case NODE ->
                    TaggedTree.variantsIn(layouts.treeOf(value))
                            .forEach(variant -> features.add(new Feature(place, TaggedTree.class, variant)));
                case BEAN, HAND_WRITTEN -> visitFields(value, layout, place, keeps, depth);
                case SCALAR, LAZY_ENTITY -> {}
            }
        }

        private void visitAll(Collection<?> elements, long place, Predicate<String> keeps, int depth) {
            for (Object element : elements) {
                visit(element, place, keeps, depth + 1);
            }
        }

        private void visitFields(Object owner, Layout layout, long place, Predicate<String> keeps, int depth) {
            if (!(owner instanceof Record) && depth > 0 && !isFirstVisit(owner, layout)) {
                return;
            }
            for (StoredField field : layout.fields()) {
                if (keeps.test(field.name())) {
                    // Two subtypes may have a field of one name, and treat it differently.
                    int step = 31 * owner.getClass().getName().hashCode()
                            + field.name().hashCode();
                    visit(field.valueIn(owner), step(place, step), field.keeps(), depth + 1);
                }
            }
        }

        /** Objects that refer to each other are visited once. One that holds only scalars cannot be part of a cycle. */
        private boolean isFirstVisit(Object owner, Layout layout) {
            for (StoredField field : layout.fields()) {
                Object part = field.field().getType().isPrimitive() ? null : field.valueIn(owner);
                if (part != null && layouts.of(part).kind() != Layout.Kind.SCALAR) {
                    if (visited == null) {
                        visited = Collections.newSetFromMap(new IdentityHashMap<>());
                    }
                    return visited.add(owner);
                }
            }
            return true;
        }

        private static Object variantOf(Object value, Layout layout) {
            return switch (layout.kind()) {
                case SCALAR -> ValueShape.variantOf(value);
                case HOLDER -> Layout.contentsOf(value).isEmpty();
                case COLLECTION, MAP -> {
                    // An order shows from two elements on.
                    Integer size = Math.min(ContainerKinds.size(value), 2);
                    Object setting = ContainerKinds.settingOf(value);
                    yield setting == null ? size : List.of(size, setting);
                }
                default -> true;
            };
        }

        private static long step(long place, int step) {
            return (place << 16) ^ step;
        }
    }
}
