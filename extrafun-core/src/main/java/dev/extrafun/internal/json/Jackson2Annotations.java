package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.introspect.PotentialCreator;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.Converter;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets Jackson 2 see a class as {@link AnnotationRules}, {@link Constructors} and {@link StandIns} say. */
final class Jackson2Annotations extends JacksonAnnotationIntrospector {

    final MapperSettings settings;
    final AnnotationRules rules;
    private final StandIns standIns;

    Jackson2Annotations(MapperSettings settings) {
        this.settings = settings;
        this.rules = new AnnotationRules(settings.dialect(), JsonSerialize.class, JsonDeserialize.class);
        this.standIns = new StandIns(settings.dialect(), Jackson2Nodes.STAND_IN);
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
    public JsonProperty.@Nullable Access findPropertyAccess(Annotated element) {
        JsonProperty.Access access = super.findPropertyAccess(element);
        return rules.obeysAccess(access, element.getAnnotated()) ? access : null;
    }

    @Override
    public JsonIgnoreProperties.Value findPropertyIgnoralByName(MapperConfig<?> config, Annotated element) {
        return rules.ignorals(super.findPropertyIgnoralByName(config, element), settings.auditing());
    }

    @Override
    public boolean hasIgnoreMarker(AnnotatedMember member) {
        return AnnotationRules.isRecomputed(member.getAnnotated()) || super.hasIgnoreMarker(member);
    }

    @Override
    public JsonTypeInfo.@Nullable Value findPolymorphicTypeInfo(MapperConfig<?> config, Annotated element) {
        return rules.typeInfo(super.findPolymorphicTypeInfo(config, element));
    }

    /** Takes the subtypes of a sealed type from the type itself, as Jackson 3 does. */
    @Override
    public @Nullable List<NamedType> findSubtypes(Annotated element) {
        List<NamedType> listed = super.findSubtypes(element);
        return listed == null && element.getAnnotated() instanceof Class<?> type && type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses())
                        .map(NamedType::new)
                        .toList()
                : listed;
    }

    @Override
    public @Nullable PotentialCreator findDefaultCreator(
            MapperConfig<?> config,
            AnnotatedClass type,
            List<PotentialCreator> constructors,
            List<PotentialCreator> factories) {
        return constructors.stream()
                .filter(each -> settings.guidesConstruction()
                        && each.creator().getMember() instanceof Constructor<?> constructor
                        && Constructors.isPreferred(constructor))
                .findFirst()
                .orElse(null);
    }

    @Override
    public @Nullable String findImplicitPropertyName(AnnotatedMember member) {
        String field = settings.guidesConstruction() && member instanceof AnnotatedParameter parameter
                ? Constructors.fieldName(parameter.getMember(), parameter.getIndex())
                : null;
        String name = field != null ? field : parameterName(member);
        return name != null ? name : super.findImplicitPropertyName(member);
    }

    /** Jackson 3 has this built in. Jackson 2's module for it would overrule all that this class says of constructors. */
    private static @Nullable String parameterName(AnnotatedMember member) {
        if (member instanceof AnnotatedParameter annotated && annotated.getMember() instanceof Executable owner) {
            Parameter parameter = owner.getParameters()[annotated.getIndex()];
            return parameter.isNamePresent() ? parameter.getName() : null;
        }
        return null;
    }

    @Override
    public @Nullable Object findSerializationConverter(Annotated element) {
        StandIn<?, ?> standIn = element instanceof AnnotatedClass ? standIns.forWriting(element.getRawType()) : null;
        return standIn == null
                ? super.findSerializationConverter(element)
                : new StandInConverter(standIn, element.getType(), true);
    }

    @Override
    public @Nullable Object findDeserializationConverter(Annotated element) {
        StandIn<?, ?> standIn = element instanceof AnnotatedClass ? standIns.forReading(element.getRawType()) : null;
        return standIn == null
                ? super.findDeserializationConverter(element)
                : new StandInConverter(standIn, element.getType(), false);
    }

    private record StandInConverter(StandIn<?, ?> standIn, JavaType type, boolean writing)
            implements Converter<Object, Object> {

        @Override
        public Object convert(Object value) {
            return writing ? standIn.store(value) : standIn.rebuild(value);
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
