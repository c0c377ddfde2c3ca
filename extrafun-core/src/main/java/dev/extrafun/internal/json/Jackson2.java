package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.Module;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.std.StdScalarDeserializer;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.StdScalarSerializer;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Jackson 2, set to write the same bytes as {@link Jackson3}. */
final class Jackson2 implements Jackson {

    /** Modules for what Jackson 3 has built in. Boot's JSON starter brings both. */
    private static final Set<String> OPTIONAL_MODULES = Set.of(
            "com.fasterxml.jackson.datatype.jdk8.Jdk8Module",
            "com.fasterxml.jackson.module.paramnames.ParameterNamesModule");

    private final JsonMapper mapper = JsonMapper.builder(factory())
            .visibility(PropertyAccessor.FIELD, Visibility.ANY)
            .visibility(PropertyAccessor.GETTER, Visibility.NONE)
            .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
            .visibility(PropertyAccessor.SETTER, Visibility.NONE)
            .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
            .disable(MapperFeature.SORT_CREATOR_PROPERTIES_FIRST, MapperFeature.USE_GETTERS_AS_SETTERS)
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS, SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .polymorphicTypeValidator(BasicPolymorphicTypeValidator.builder().build())
            .addModules(optionalModules())
            .addModule(module())
            .build();

    @Override
    public void write(@Nullable Object value, Type type, OutputStream out) throws IOException {
        JavaType root = mapper.constructType(type);
        if (value != null && !root.isFinal() && root.getContentType() == null) {
            root = mapper.getTypeFactory().constructSpecializedType(root, value.getClass());
        }
        mapper.writer().forType(root).writeValue(out, value);
    }

    @Override
    public @Nullable Object read(byte[] json, Type type, boolean exactly) throws IOException {
        ObjectReader reader = mapper.readerFor(mapper.constructType(type));
        return (exactly ? reader : reader.without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)).readValue(json);
    }

    @Override
    public void inspect(Type type, Consumer<ReadPlan> inspector) throws IOException {
        DeserializationContext context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                .createDummyInstance(mapper.getDeserializationConfig());
        inspector.accept(Jackson2Plan.of(context, mapper.constructType(type)));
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
                .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build();
    }

    private static List<Module> optionalModules() {
        return OPTIONAL_MODULES.stream()
                .filter(Jackson::isPresent)
                .map(Jackson2::instantiate)
                .toList();
    }

    private static Module instantiate(String moduleClass) {
        try {
            return Class.forName(moduleClass)
                    .asSubclass(Module.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new JsonFailure("Cannot create Jackson's " + moduleClass + ".", e);
        }
    }

    private static SimpleModule module() {
        SimpleModule module = new SimpleModule("extrafun").addAbstractTypeMapping(Set.class, LinkedHashSet.class);
        TextForm.ALL.forEach(form -> add(module, form));
        return module;
    }

    private static <T> void add(SimpleModule module, TextForm<T> form) {
        module.addSerializer(form.type(), new StdScalarSerializer<T>(form.type()) {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                out.writeString(form.format().apply(value));
            }
        });
        module.addKeySerializer(form.type(), new JsonSerializer<T>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                out.writeFieldName(form.format().apply(value));
            }
        });
        module.addDeserializer(form.type(), new StdScalarDeserializer<T>(form.type()) {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
                return form.parse().apply(in.getText());
            }
        });
        module.addKeyDeserializer(form.type(), new KeyDeserializer() {
            @Override
            public Object deserializeKey(String key, DeserializationContext context) {
                return form.parse().apply(key);
            }
        });
    }
}
