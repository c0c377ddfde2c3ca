package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.introspect.PotentialCreator;
import tools.jackson.databind.type.TypeFactory;
import tools.jackson.databind.util.Converter;

/** Lets Jackson 3 see a class as {@link AnnotationRules}, {@link Constructors} and {@link StandIns} say. */
final class Jackson3Annotations extends JacksonAnnotationIntrospector {

    final MapperSettings settings;
    final AnnotationRules rules;
    private final StandIns standIns;

    Jackson3Annotations(MapperSettings settings) {
        this.settings = settings;
        this.rules = new AnnotationRules(settings.dialect(), JsonSerialize.class, JsonDeserialize.class);
        this.standIns = new StandIns(settings.dialect(), Jackson3Nodes.STAND_IN);
    }

    @Nullable
    StandIn<?, ?> standInFor(JavaType type) {
        return standIns.forReading(type.getRawClass());
    }

    static JavaType storedType(StandIn<?, ?> standIn, JavaType type, TypeFactory types) {
        return standIn.storedAs().getTypeParameters().length == 0
                ? types.constructType(standIn.storedAs())
                : types.constructParametricType(standIn.storedAs(), type.containedTypeOrUnknown(0));
    }

    @Override
    protected <A extends Annotation> @Nullable A _findAnnotation(Annotated element, Class<A> type) {
        A found = element.getAnnotation(type);
        return found != null && rules.obeys(type, element.getAnnotated(), element.getRawType(), element::getAnnotation)
                ? found
                : null;
    }

    @Override
    protected boolean _hasAnnotation(Annotated element, Class<? extends Annotation> type) {
        return _findAnnotation(element, type) != null;
    }

    @Override
    protected boolean _hasOneOf(Annotated element, Class<? extends Annotation>[] types) {
        return Arrays.stream(types).anyMatch(type -> _hasAnnotation(element, type));
    }

    @Override
    public JsonProperty.@Nullable Access findPropertyAccess(MapperConfig<?> config, Annotated element) {
        JsonProperty.Access access = super.findPropertyAccess(config, element);
        return rules.obeysAccess(access, element.getAnnotated()) ? access : null;
    }

    @Override
    public JsonIgnoreProperties.Value findPropertyIgnoralByName(MapperConfig<?> config, Annotated element) {
        return rules.ignorals(super.findPropertyIgnoralByName(config, element), settings.auditing());
    }

    @Override
    public boolean hasIgnoreMarker(MapperConfig<?> config, AnnotatedMember member) {
        return AnnotationRules.isRecomputed(member.getAnnotated()) || super.hasIgnoreMarker(config, member);
    }

    @Override
    public JsonTypeInfo.@Nullable Value findPolymorphicTypeInfo(MapperConfig<?> config, Annotated element) {
        return rules.typeInfo(super.findPolymorphicTypeInfo(config, element));
    }

    /** Jackson 3 prefers a public constructor with parameters to one without, as Jackson 2 does not. */
    @Override
    public JsonCreator.@Nullable Mode findCreatorAnnotation(MapperConfig<?> config, Annotated element) {
        return settings.guidesConstruction()
                        && element.getAnnotated() instanceof Constructor<?> constructor
                        && Constructors.bypassesContainers(constructor)
                ? JsonCreator.Mode.DISABLED
                : super.findCreatorAnnotation(config, element);
    }

    @Override
    public @Nullable PotentialCreator findPreferredCreator(
            MapperConfig<?> config,
            AnnotatedClass type,
            List<PotentialCreator> constructors,
            List<PotentialCreator> factories,
            Optional<PotentialCreator> withoutParameters) {
        return constructors.stream()
                .filter(each -> settings.guidesConstruction()
                        && each.creator().getMember() instanceof Constructor<?> constructor
                        && Constructors.isPreferred(constructor))
                .findFirst()
                .orElse(null);
    }

    @Override
    public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
        String field = settings.guidesConstruction() && member instanceof AnnotatedParameter parameter
                ? Constructors.fieldName(parameter.getMember(), parameter.getIndex())
                : null;
        return field != null ? field : super.findImplicitPropertyName(config, member);
    }

    @Override
    public @Nullable Object findSerializationConverter(MapperConfig<?> config, Annotated element) {
        StandIn<?, ?> standIn = element instanceof AnnotatedClass ? standIns.forWriting(element.getRawType()) : null;
        return standIn == null
                ? super.findSerializationConverter(config, element)
                : new StandInConverter(standIn, element.getType(), true);
    }

    @Override
    public @Nullable Object findDeserializationConverter(MapperConfig<?> config, Annotated element) {
        StandIn<?, ?> standIn = element instanceof AnnotatedClass ? standIns.forReading(element.getRawType()) : null;
        return standIn == null
                ? super.findDeserializationConverter(config, element)
                : new StandInConverter(standIn, element.getType(), false);
    }

    private record StandInConverter(StandIn<?, ?> standIn, JavaType type, boolean writing)
            implements Converter<Object, Object> {

        @Override
        public Object convert(SerializationContext context, Object value) {
            return standIn.store(value);
        }

        @Override
        public Object convert(DeserializationContext context, Object stored) {
            return standIn.rebuild(stored);
        }

        @Override
        public JavaType getInputType(TypeFactory types) {
            return writing ? type : storedType(standIn, type, types);
        }

        @Override
        public JavaType getOutputType(TypeFactory types) {
            return writing ? storedType(standIn, type, types) : type;
        }
    }
}
