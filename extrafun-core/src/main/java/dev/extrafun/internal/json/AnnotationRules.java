package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonGetter;
import com.fasterxml.jackson.annotation.JsonIdentityReference;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonKey;
import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.JsonView;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of Jackson's annotations a dialect obeys. Most are written for an API, where output is never read back,
 * so {@link MapperDialect#FIELDS} keeps only those that name or leave out a field, tell subtypes apart, or come with a way back.
 */
final class AnnotationRules {

    private static final Set<Class<?>> FOR_AN_API = Set.of(
            JsonAnyGetter.class,
            JsonAnySetter.class,
            JsonAutoDetect.class,
            JsonFilter.class,
            JsonFormat.class,
            JsonGetter.class,
            JsonIdentityReference.class,
            JsonInclude.class,
            JsonKey.class,
            JsonMerge.class,
            JsonRawValue.class,
            JsonSetter.class,
            JsonUnwrapped.class,
            JsonView.class);

    /** The attributes by which {@code @JsonSerialize} and {@code @JsonDeserialize} name code of the user's. */
    private static final List<String> CODE_ATTRIBUTES =
            List.of("using", "contentUsing", "keyUsing", "converter", "contentConverter");

    /** Finds an annotation among those that Jackson has merged from a property's field, accessors and parameter. */
    interface Lookup {
        @Nullable
        Annotation find(Class<? extends Annotation> type);
    }

    private final MapperDialect dialect;
    private final Class<? extends Annotation> serialize;
    private final Class<? extends Annotation> deserialize;

    /** Each Jackson has its own {@code @JsonSerialize} and {@code @JsonDeserialize}. */
    AnnotationRules(
            MapperDialect dialect, Class<? extends Annotation> serialize, Class<? extends Annotation> deserialize) {
        this.dialect = dialect;
        this.serialize = serialize;
        this.deserialize = deserialize;
    }

    /**
     * Whether to obey an annotation that is present.
     *
     * @param element what bears it; null for a parameter
     * @param valueType the class, or the type of the property
     */
    boolean obeys(Class<?> annotation, @Nullable AnnotatedElement element, Class<?> valueType, Lookup others) {
        if (dialect != MapperDialect.FIELDS) {
            return true;
        }
        if (FOR_AN_API.contains(annotation) || annotation.getSimpleName().equals("JsonAppend")) {
            return false;
        }
        if (annotation == JsonValue.class) {
            return element instanceof Member member && hasWayBack(member.getDeclaringClass(), valueType);
        }
        if (annotation == JsonCreator.class) {
            return !(element instanceof Member member
                    && member.getDeclaringClass().isEnum());
        }
        if (element instanceof Method method && isGetterOrSetter(method)) {
            return annotation == JsonIgnore.class;
        }
        if (annotation == serialize) {
            return namesCode(others.find(serialize)) && namesCode(others.find(deserialize));
        }
        if (annotation == deserialize && namesCode(others.find(deserialize))) {
            return namesCode(others.find(serialize)) || !needsNoDeserializer(valueType);
        }
        return true;
    }

    /** Whether a property's {@code READ_ONLY} or {@code WRITE_ONLY} holds. It does for one that is only computed. */
    boolean obeysAccess(JsonProperty.@Nullable Access access, @Nullable AnnotatedElement element) {
        return switch (dialect) {
            case FIELDS -> false;
            case ANNOTATED_LITERALLY -> true;
            case ANNOTATED ->
                access != JsonProperty.Access.READ_ONLY || (element instanceof Method method && !hasField(method));
        };
    }

    JsonIgnoreProperties.Value ignorals(JsonIgnoreProperties.Value declared, boolean auditing) {
        // Names that are ignored on input alone are another way to say READ_ONLY.
        JsonIgnoreProperties.Value obeyed =
                dialect == MapperDialect.FIELDS && declared.getAllowGetters() ? declared.withoutIgnored() : declared;
        if (dialect == MapperDialect.FIELDS) {
            obeyed = obeyed.withoutAllowSetters();
        }
        return auditing ? obeyed.withoutIgnoreUnknown() : obeyed;
    }

    /** A subtype's name in an "existing" property often comes from a getter, which is not stored. */
    JsonTypeInfo.@Nullable Value typeInfo(JsonTypeInfo.@Nullable Value declared) {
        if (dialect != MapperDialect.FIELDS
                || declared == null
                || declared.getInclusionType() != JsonTypeInfo.As.EXISTING_PROPERTY) {
            return declared;
        }
        return declared.withInclusionType(JsonTypeInfo.As.PROPERTY)
                .withPropertyName("@type")
                .withIdVisible(false);
    }

    /** Kotlin's {@code by lazy} keeps its function in a field, and the constructor makes a new one. */
    static boolean isRecomputed(@Nullable AnnotatedElement element) {
        return element instanceof Field field
                && field.getType().getName().equals("kotlin.Lazy")
                && field.getName().endsWith("$delegate");
    }

    /** Whether a class passes some field through code on the way out, and has none for the way back. */
    boolean hasOneWayOutput(Class<?> type) {
        return annotatedParts(type)
                .anyMatch(part ->
                        (namesCode(part.getAnnotation(serialize)) && !namesCode(part.getAnnotation(deserialize)))
                                || part.isAnnotationPresent(JsonRawValue.class)
                                || hasCustomFilter(part.getAnnotation(JsonInclude.class)));
    }

    /** Whether a class passes some field through code on the way in, and has none for the way out. */
    boolean hasOneWayInput(Class<?> type) {
        return annotatedParts(type)
                .anyMatch(part -> !(part instanceof Class<?>)
                        && namesCode(part.getAnnotation(deserialize))
                        && !namesCode(part.getAnnotation(serialize)));
    }

    /** Whether a property is written and read by code of the user's. */
    boolean isHandWritten(Lookup annotations) {
        return namesCode(annotations.find(serialize)) && namesCode(annotations.find(deserialize));
    }

    private static Stream<AnnotatedElement> annotatedParts(Class<?> type) {
        return Classes.lineage(type)
                .filter(each -> !Classes.isFromJdk(each))
                .flatMap(each -> Stream.<Stream<? extends AnnotatedElement>>of(
                                Stream.of(each),
                                Classes.ownFields(each),
                                Arrays.stream(each.getDeclaredMethods()),
                                Arrays.stream(each.getDeclaredConstructors())
                                        .filter(constructor -> !each.isRecord())
                                        .flatMap(constructor -> Arrays.stream(constructor.getParameters())))
                        .flatMap(parts -> parts));
    }

    private static boolean hasCustomFilter(@Nullable JsonInclude include) {
        return include != null
                && (include.value() == JsonInclude.Include.CUSTOM || include.content() == JsonInclude.Include.CUSTOM);
    }

    // An attribute that is not set holds one of Jackson's classes named None.
    private static boolean namesCode(@Nullable Annotation annotation) {
        return annotation != null
                && CODE_ATTRIBUTES.stream()
                        .map(name -> (Class<?>) Classes.attribute(annotation, name))
                        .anyMatch(code -> !code.getSimpleName().equals("None"));
    }

    private static boolean needsNoDeserializer(Class<?> type) {
        if (Classes.isFromJdk(type)) {
            return type.isPrimitive()
                    || type == String.class
                    || type == BigDecimal.class
                    || type == Boolean.class
                    || (Number.class.isAssignableFrom(type) && Modifier.isFinal(type.getModifiers()))
                    || TextForm.covers(type);
        }
        boolean hasJsonValue = annotatedParts(type).anyMatch(part -> part.isAnnotationPresent(JsonValue.class));
        return type.isEnum() || (!hasJsonValue && Constructors.canBuildFromFields(type));
    }

    /** Whether what a {@code @JsonValue} gives can be turned into its owner again. */
    private static boolean hasWayBack(Class<?> owner, Class<?> value) {
        if (owner.isEnum() || owner.isInterface()) {
            return value == String.class || value.isPrimitive() || Number.class.isAssignableFrom(value);
        }
        boolean takenByConstructor = Arrays.stream(owner.getDeclaredConstructors())
                .anyMatch(constructor -> Arrays.equals(constructor.getParameterTypes(), new Class<?>[] {value}));
        return takenByConstructor
                || !Constructors.canBuildFromFields(owner)
                || Stream.concat(
                                Arrays.stream(owner.getDeclaredConstructors()),
                                Arrays.stream(owner.getDeclaredMethods()))
                        .anyMatch(creator -> creator.isAnnotationPresent(JsonCreator.class));
    }

    // Jackson sees a record through its accessors, and a builder through its methods.
    private static boolean isGetterOrSetter(Method method) {
        Class<?> owner = method.getDeclaringClass();
        if (Modifier.isStatic(method.getModifiers())) {
            return false;
        }
        if (owner.isRecord()) {
            return Arrays.stream(owner.getRecordComponents())
                    .noneMatch(component -> component.getAccessor().equals(method));
        }
        return !owner.getSimpleName().contains("Builder");
    }

    private static boolean hasField(Method accessor) {
        String bare = accessor.getName().replaceFirst("^(get|set|is)", "");
        return Classes.storableFields(accessor.getDeclaringClass())
                .map(Field::getName)
                .anyMatch(name -> name.equals(accessor.getName()) || name.equalsIgnoreCase(bare));
    }
}
