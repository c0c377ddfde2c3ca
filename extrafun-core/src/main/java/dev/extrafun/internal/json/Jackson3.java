package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.deser.std.StdScalarDeserializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.StdScalarSerializer;

/** Jackson 3, set to write the same bytes as {@link Jackson2}. */
final class Jackson3 implements Jackson {

    private final JsonMapper mapper = JsonMapper.builder(factory())
            .changeDefaultVisibility(checker -> checker.withFieldVisibility(Visibility.ANY)
                    .withGetterVisibility(Visibility.NONE)
                    .withIsGetterVisibility(Visibility.NONE)
                    .withSetterVisibility(Visibility.NONE))
            .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY, MapperFeature.ALLOW_FINAL_FIELDS_AS_MUTATORS)
            .disable(MapperFeature.SORT_CREATOR_PROPERTIES_FIRST, MapperFeature.FIX_FIELD_NAME_UPPER_CASE_PREFIX)
            .disable(EnumFeature.WRITE_ENUMS_USING_TO_STRING, EnumFeature.READ_ENUMS_USING_TO_STRING)
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES, DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .polymorphicTypeValidator(BasicPolymorphicTypeValidator.builder().build())
            .addModule(module())
            .build();

    @Override
    public void write(@Nullable Object value, Type type, OutputStream out) {
        JavaType root = mapper.constructType(type);
        if (value != null && !root.isFinal() && root.getContentType() == null) {
            root = mapper.getTypeFactory().constructSpecializedType(root, value.getClass());
        }
        mapper.writer().forType(root).writeValue(out, value);
    }

    @Override
    public @Nullable Object read(byte[] json, Type type, boolean exactly) {
        ObjectReader reader = mapper.readerFor(mapper.constructType(type));
        DeserializationFeature strict = DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES;
        return (exactly ? reader.with(strict) : reader.without(strict)).readValue(json);
    }

    // Jackson 3 gives its context only to a deserializer, so the inspection runs inside one.
    @Override
    public void inspect(Type type, Consumer<ReadPlan> inspector) {
        Inspection inspection = context -> inspector.accept(Jackson3Plan.of(context, mapper.constructType(type)));
        mapper.readerFor(Inspection.class)
                .withAttribute(Inspection.class, inspection)
                .readValue("0");
    }

    @Override
    public @Nullable String reason(Exception failure) {
        return failure instanceof JacksonException jackson ? jackson.getOriginalMessage() : failure.getMessage();
    }

    // Whatever could be written must be readable, so only depth is limited here.
    private static JsonFactory factory() {
        return JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .maxStringLength(Integer.MAX_VALUE)
                        .maxNameLength(Integer.MAX_VALUE)
                        .maxNumberLength(Integer.MAX_VALUE)
                        .build())
                .streamWriteConstraints(StreamWriteConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .build())
                .disable(TokenStreamFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .disable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
                .build();
    }

    private static SimpleModule module() {
        SimpleModule module = new SimpleModule("extrafun").addAbstractTypeMapping(Set.class, LinkedHashSet.class);
        TextForm.ALL.forEach(form -> add(module, form));
        return module.addDeserializer(Inspection.class, new ValueDeserializer<>() {
            @Override
            public Inspection deserialize(JsonParser in, DeserializationContext context) {
                Inspection inspection = (Inspection) context.getAttribute(Inspection.class);
                inspection.run(context);
                return inspection;
            }
        });
    }

    private static <T> void add(SimpleModule module, TextForm<T> form) {
        module.addSerializer(form.type(), new StdScalarSerializer<T>(form.type()) {
            @Override
            public void serialize(T value, JsonGenerator out, SerializationContext context) {
                out.writeString(form.format().apply(value));
            }
        });
        module.addKeySerializer(form.type(), new ValueSerializer<T>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializationContext context) {
                out.writeName(form.format().apply(value));
            }
        });
        module.addDeserializer(form.type(), new StdScalarDeserializer<T>(form.type()) {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) {
                return form.parse().apply(in.getString());
            }
        });
        module.addKeyDeserializer(form.type(), new KeyDeserializer() {
            @Override
            public Object deserializeKey(String key, DeserializationContext context) {
                return form.parse().apply(key);
            }
        });
    }

    private interface Inspection {
        void run(DeserializationContext context);
    }
}
