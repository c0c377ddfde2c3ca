package dev.extrafun.internal.json;

import java.util.function.BiFunction;
import java.util.function.Function;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.std.StdScalarDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.jdk.JDKKeySerializers;
import tools.jackson.databind.ser.std.StdScalarSerializer;

/** Connects Jackson 3 to {@link TextForm}, {@link KeyText} and {@link ContainerField}. */
final class Jackson3Module extends SimpleModule {

    private final MapperSettings settings;
    private final Jackson jackson;

    @SuppressWarnings({"unchecked", "rawtypes"}) // Each class is mapped to one that implements it.
    Jackson3Module(MapperSettings settings, Jackson jackson) {
        super("extrafun");
        this.settings = settings;
        this.jackson = jackson;
        Jackson.CONTAINER_CLASSES.forEach(
                (declared, actual) -> addAbstractTypeMapping((Class) declared, (Class) actual));
        TextForm.ALL.forEach(this::add);
        if (!settings.byFields()) {
            Jackson3Nodes.keepAllDigits(this);
        }
        setSerializerModifier(new Writers());
        setDeserializerModifier(new Readers());
    }

    @Override
    public void setupModule(SetupContext context) {
        super.setupModule(context);
        context.addKeyDeserializers((type, config, description) ->
                isJsonKey(type) ? keyReader((text, reading) -> KeyText.readJson(text, type, jackson)) : null);
    }

    private boolean isJsonKey(JavaType type) {
        return settings.byFields() && !KeyText.isPlain(type.getRawClass());
    }

    private <T> void add(TextForm<T> form) {
        addSerializer(form.type(), new StdScalarSerializer<T>(form.type()) {
            @Override
            public void serialize(T value, JsonGenerator out, SerializationContext context) {
                out.writeString(form.textOf(value));
            }
        });
        addDeserializer(form.type(), new StdScalarDeserializer<T>(form.type()) {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) {
                return form.parse().apply(in.getString());
            }
        });
        addKeySerializer(form.type(), keyWriter(form::textOf));
        addKeyDeserializer(
                form.type(), keyReader((text, context) -> form.parse().apply(text)));
    }

    private static ValueSerializer<Object> keyWriter(Function<Object, String> toText) {
        return new ValueSerializer<>() {
            @Override
            public void serialize(Object key, JsonGenerator out, SerializationContext context) {
                out.writeName(toText.apply(key));
            }
        };
    }

    private static KeyDeserializer keyReader(BiFunction<String, DeserializationContext, Object> toKey) {
        return new KeyDeserializer() {
            @Override
            public Object deserializeKey(String text, DeserializationContext context) {
                return toKey.apply(text, context);
            }
        };
    }

    private static String placeOfMap(DeserializationContext context) {
        return context.getParser()
                .streamReadContext()
                .getParent()
                .pathAsPointer()
                .toString();
    }

    private final class Writers extends ValueSerializerModifier {
        @Override
        public ValueSerializer<?> modifyKeySerializer(
                SerializationConfig config,
                JavaType type,
                BeanDescription.Supplier description,
                ValueSerializer<?> found) {
            if (isJsonKey(type)) {
                return keyWriter(key -> KeyText.writeJson(key, type, jackson));
            }
            KeyText wrapper = found instanceof JDKKeySerializers.Default ? KeyText.ofWrapper(type.getRawClass()) : null;
            return wrapper == null ? found : keyWriter(wrapper::write);
        }
    }

    private final class Readers extends ValueDeserializerModifier {
        @Override
        public KeyDeserializer modifyKeyDeserializer(
                DeserializationConfig config, JavaType type, KeyDeserializer found) {
            KeyText wrapper = settings.byFields() ? null : KeyText.ofWrapper(type.getRawClass());
            return wrapper == null
                    ? found
                    : keyReader((text, context) ->
                            wrapper.read(text, () -> placeOfMap(context), bare -> found.deserializeKey(bare, context)));
        }

        @Override
        public BeanDeserializerBuilder updateBuilder(
                DeserializationConfig config, BeanDescription.Supplier description, BeanDeserializerBuilder builder) {
            if (settings.guidesConstruction()) {
                Jackson3ContainerProperty.install(builder);
            }
            return builder;
        }
    }
}
