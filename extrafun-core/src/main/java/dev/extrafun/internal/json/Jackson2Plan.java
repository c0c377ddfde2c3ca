package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.AbstractDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.deser.impl.UnsupportedTypeDeserializer;
import com.fasterxml.jackson.databind.jsontype.NamedType;
import com.fasterxml.jackson.databind.jsontype.SubtypeResolver;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link ReadPlan} from the deserializers of Jackson 2. */
record Jackson2Plan(
        DeserializationContext context,
        JavaType type,
        JsonDeserializer<?> reader,
        @Nullable TypeDeserializer subtypeReader,
        @Nullable SettableBeanProperty property)
        implements ReadPlan {

    static ReadPlan of(DeserializationContext context, JavaType type) throws IOException {
        return of(context, type, null);
    }

    // Annotations on a property of container type leave their deserializers on the element type.
    private static ReadPlan of(DeserializationContext context, JavaType type, @Nullable SettableBeanProperty property)
            throws IOException {
        return new Jackson2Plan(
                context,
                type,
                type.<Object>getValueHandler() instanceof JsonDeserializer<?> own
                        ? own
                        : context.findNonContextualValueDeserializer(type),
                type.<Object>getTypeHandler() instanceof TypeDeserializer own
                        ? own
                        : context.getConfig().findTypeDeserializer(type),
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
        return reader.getClass().getName().startsWith("com.fasterxml.jackson.") || TextForm.covers(rawClass())
                ? Kind.BUILT_IN
                : Kind.CUSTOM;
    }

    @Override
    public JsonTypeInfo.@Nullable Id typeIds() {
        return subtypeReader == null ? null : subtypeReader.getTypeIdResolver().getMechanism();
    }

    @Override
    public Map<String, ReadPlan> parts() throws IOException {
        Map<String, ReadPlan> parts = new LinkedHashMap<>();
        StandIn<?, ?> standIn = annotations().standInFor(type);
        if (subtypeReader != null) {
            for (NamedType named : subtypes()) {
                if (!Modifier.isAbstract(named.getType().getModifiers()) && type.isTypeOrSuperTypeOf(named.getType())) {
                    JavaType subtype = context.constructSpecializedType(type, named.getType());
                    JsonDeserializer<?> plain = context.findNonContextualValueDeserializer(subtype);
                    parts.put(
                            "(" + named.getType().getName() + ")",
                            new Jackson2Plan(context, subtype, plain, null, null));
                }
            }
        } else if (standIn != null) {
            parts.put("", of(context, Jackson2Annotations.storedType(standIn, type, context.getTypeFactory())));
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
    private Jackson2Annotations annotations() {
        return context.getAnnotationIntrospector().allIntrospectors().stream()
                .filter(Jackson2Annotations.class::isInstance)
                .map(Jackson2Annotations.class::cast)
                .findFirst()
                .orElseThrow();
    }

    private ReadPlan planOf(SettableBeanProperty part) {
        return new Jackson2Plan(
                context, part.getType(), part.getValueDeserializer(), part.getValueTypeDeserializer(), part);
    }

    private Iterable<NamedType> subtypes() {
        DeserializationConfig config = context.getConfig();
        SubtypeResolver resolver = config.getSubtypeResolver();
        return property == null
                ? resolver.collectAndResolveSubtypesByTypeId(
                        config, config.introspectClassAnnotations(type).getClassInfo())
                : resolver.collectAndResolveSubtypesByTypeId(config, property.getMember(), type);
    }
}
