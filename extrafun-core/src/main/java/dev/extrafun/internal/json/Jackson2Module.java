package dev.extrafun.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBuilder;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.StdScalarDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.std.StdKeySerializers;
import com.fasterxml.jackson.databind.ser.std.StdScalarSerializer;
import java.io.IOException;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Connects Jackson 2 to {@link TextForm}, {@link KeyText} and {@link ContainerField}. */
final class Jackson2Module extends SimpleModule {

    private final MapperSettings settings;
    private final Jackson jackson;

    @SuppressWarnings({"unchecked", "rawtypes"}) // Each class is mapped to one that implements it.
    Jackson2Module(MapperSettings settings, Jackson jackson) {
        super("extrafun");
        this.settings = settings;
        this.jackson = jackson;
        Jackson.CONTAINER_CLASSES.forEach(
                (declared, actual) -> addAbstractTypeMapping((Class) declared, (Class) actual));
        TextForm.ALL.forEach(this::add);
        if (!settings.byFields()) {
            Jackson2Nodes.keepAllDigits(this);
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
            public void serialize(T value, JsonGenerator out, SerializerProvider context) throws IOException {
                out.writeString(form.textOf(value));
            }
        });
        addDeserializer(form.type(), new StdScalarDeserializer<T>(form.type()) {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
                return form.parse().apply(in.getText());
            }
        });
        addKeySerializer(form.type(), keyWriter(form::textOf));
        addKeyDeserializer(
                form.type(), keyReader((text, context) -> form.parse().apply(text)));
    }

    private static JsonSerializer<Object> keyWriter(Function<Object, String> toText) {
        return new JsonSerializer<>() {
            @Override
            public void serialize(Object key, JsonGenerator out, SerializerProvider context) throws IOException {
                out.writeFieldName(toText.apply(key));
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
                .getParsingContext()
                .getParent()
                .pathAsPointer()
                .toString();
    }

    private final class Writers extends BeanSerializerModifier {
        @Override
        public JsonSerializer<?> modifyKeySerializer(
                SerializationConfig config, JavaType type, BeanDescription description, JsonSerializer<?> found) {
            if (isJsonKey(type)) {
                return keyWriter(key -> KeyText.writeJson(key, type, jackson));
            }
            KeyText wrapper = found instanceof StdKeySerializers.Default ? KeyText.ofWrapper(type.getRawClass()) : null;
            return wrapper == null ? found : keyWriter(wrapper::write);
        }
    }

    private final class Readers extends BeanDeserializerModifier {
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
                DeserializationConfig config, BeanDescription description, BeanDeserializerBuilder builder) {
            if (settings.guidesConstruction()) {
                Jackson2ContainerProperty.install(builder);
            }
            return builder;
        }
    }
}
