package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.AbstractDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.impl.UnsupportedTypeDeserializer;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.jsontype.SubtypeResolver;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** A {@link ReadPlan} from the deserializers of Jackson 3. */
record Jackson3Plan(
        DeserializationContext context,
        JavaType type,
        ValueDeserializer<?> reader,
        @Nullable TypeDeserializer subtypeReader,
        @Nullable SettableBeanProperty property)
        implements ReadPlan {

    static ReadPlan of(DeserializationContext context, JavaType type) {
        return of(context, type, null);
    }

    // Annotations on a property of container type leave their deserializers on the element type.
    private static ReadPlan of(DeserializationContext context, JavaType type, @Nullable SettableBeanProperty property) {
        return new Jackson3Plan(
                context,
                type,
                type.getValueHandler() instanceof ValueDeserializer<?> own
                        ? own
                        : context.findNonContextualValueDeserializer(type),
                type.getTypeHandler() instanceof TypeDeserializer own ? own : context.findTypeDeserializer(type),
                property);
    }

    @Override
    public Class<?> rawClass() {
        return type.getRawClass();
    }

    @Override
    public Kind kind() {
        StandIn<?, ?> standIn = annotations().standInFor(type);
        if (standIn != null) {
            return standIn.storedAs() == Object.class ? Kind.CUSTOM : Kind.BUILT_IN;
        }
        if (reader instanceof BeanDeserializerBase bean) {
            return bean.getValueInstantiator().canInstantiate() ? Kind.BEAN : Kind.NOT_INSTANTIABLE;
        }
        if (reader instanceof AbstractDeserializer || reader instanceof UnsupportedTypeDeserializer) {
            return Kind.NOT_INSTANTIABLE;
        }
        return reader.getClass().getName().startsWith("tools.jackson.") || TextForm.covers(rawClass())
                ? Kind.BUILT_IN
                : Kind.CUSTOM;
    }

    @Override
    public JsonTypeInfo.@Nullable Id typeIds() {
        return subtypeReader == null ? null : subtypeReader.getTypeIdResolver().getMechanism();
    }

    @Override
    public Map<String, ReadPlan> parts() {
        Map<String, ReadPlan> parts = new LinkedHashMap<>();
        StandIn<?, ?> standIn = annotations().standInFor(type);
        if (subtypeReader != null) {
            for (NamedType named : subtypes()) {
                if (!Modifier.isAbstract(named.getType().getModifiers()) && type.isTypeOrSuperTypeOf(named.getType())) {
                    JavaType subtype = context.constructSpecializedType(type, named.getType());
                    ValueDeserializer<?> plain = context.findNonContextualValueDeserializer(subtype);
                    parts.put(
                            "(" + named.getType().getName() + ")",
                            new Jackson3Plan(context, subtype, plain, null, null));
                }
            }
        } else if (standIn != null) {
            parts.put("", of(context, Jackson3Annotations.storedType(standIn, type, context.getTypeFactory())));
        } else if (reader instanceof BeanDeserializerBase bean) {
            bean.properties().forEachRemaining(each -> parts.put("." + each.getName(), planOf(each)));
            JavaType delegate = bean.getValueInstantiator().getDelegateType(context.getConfig());
            if (delegate != null) {
                parts.put("()", of(context, delegate));
            }
        } else if (type.getContentType() != null) {
            if (type.getKeyType() != null && isReadAsValue(type.getKeyType())) {
                parts.put("[key]", of(context, type.getKeyType()));
            } else if (type.getKeyType() != null && type.getKeyType().getValueHandler() == null) {
                context.findKeyDeserializer(type.getKeyType(), property);
            }
            parts.put("[]", of(context, type.getContentType(), property));
        }
        return parts;
    }

    private boolean isReadAsValue(JavaType key) {
        return key.isJavaLangObject()
                || (annotations().settings.byFields()
                        && key.getValueHandler() == null
                        && !KeyText.isPlain(key.getRawClass()));
    }

    // A module may have added an introspector of its own.
    private Jackson3Annotations annotations() {
        return context.getAnnotationIntrospector().allIntrospectors().stream()
                .filter(Jackson3Annotations.class::isInstance)
                .map(Jackson3Annotations.class::cast)
                .findFirst()
                .orElseThrow();
    }

    private ReadPlan planOf(SettableBeanProperty part) {
        return new Jackson3Plan(
                context, part.getType(), part.getValueDeserializer(), part.getValueTypeDeserializer(), part);
    }

    private Iterable<NamedType> subtypes() {
        DeserializationConfig config = context.getConfig();
        SubtypeResolver resolver = config.getSubtypeResolver();
        return property == null
                ? resolver.collectAndResolveSubtypesByTypeId(config, context.introspectClassAnnotations(type))
                : resolver.collectAndResolveSubtypesByTypeId(config, property.getMember(), type);
    }
}
