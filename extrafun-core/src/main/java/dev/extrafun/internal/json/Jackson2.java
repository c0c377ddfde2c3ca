package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.Module;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import com.fasterxml.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Jackson 2, set to write the same bytes as {@link Jackson3}. */
final class Jackson2 implements Jackson {

    /** Jackson 3 has {@code Optional} built in. Boot's JSON starter brings the module for it. */
    private static final String JDK8_MODULE = "com.fasterxml.jackson.datatype.jdk8.Jdk8Module";

    private final Jackson2Annotations annotations;
    private final JsonMapper mapper;

    Jackson2(MapperSettings settings) {
        annotations = new Jackson2Annotations(settings);
        JsonMapper.Builder builder = JsonMapper.builder(factory())
                .annotationIntrospector(annotations)
                .visibility(PropertyAccessor.FIELD, Visibility.ANY)
                .visibility(PropertyAccessor.GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.SETTER, Visibility.NONE)
                .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
                .disable(MapperFeature.SORT_CREATOR_PROPERTIES_FIRST, MapperFeature.USE_GETTERS_AS_SETTERS)
                .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS, SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .configure(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS, settings.auditing())
                .addModules(Jackson.isPresent(JDK8_MODULE) ? List.of(instantiate(JDK8_MODULE)) : List.of())
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                .polymorphicTypeValidator(
                        BasicPolymorphicTypeValidator.builder().build());
        settings.modules().forEach(module -> builder.addModule((Module) module));
        // The last module wins, so none of the user's changes the stored form of a date.
        builder.addModule(new Jackson2Module(settings, this));
        if (settings.auditing()) {
            builder.addHandler(new Jackson2Audit());
        }
        mapper = builder.build();
        if (settings.byFields()) {
            mapper.setConfig(mapper.getSerializationConfig().with(new Jackson2ShadowedFields()));
            mapper.setConfig(mapper.getDeserializationConfig().with(new Jackson2ShadowedFields()));
        }
    }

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
        DeserializationFeature strict = DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES;
        return (exactly ? reader.with(strict) : reader.without(strict)).readValue(json);
    }

    @Override
    public void inspect(Type type, Consumer<ReadPlan> inspector) throws IOException {
        DeserializationContext context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                .createDummyInstance(mapper.getDeserializationConfig());
        inspector.accept(Jackson2Plan.of(context, mapper.constructType(type)));
    }

    @Override
    public List<StoredField> fieldsOf(Class<?> type) throws IOException {
        List<StoredField> fields = new ArrayList<>();
        JsonObjectFormatVisitor collector = new JsonObjectFormatVisitor.Base() {
            @Override
            public void property(BeanProperty required) {
                optionalProperty(required);
            }

            @Override
            public void optionalProperty(BeanProperty property) {
                StoredField.of(
                                type,
                                property.getName(),
                                property.getMember().getMember(),
                                property::getAnnotation,
                                rules())
                        .ifPresent(fields::add);
            }
        };
        mapper.acceptJsonFormatVisitor(type, new JsonFormatVisitorWrapper.Base() {
            @Override
            public JsonObjectFormatVisitor expectObjectFormat(JavaType visited) {
                return collector;
            }
        });
        return fields;
    }

    @Override
    public AnnotationRules rules() {
        return annotations.rules;
    }

    @Override
    public StandIn<?, ?> nodes() {
        return Jackson2Nodes.STAND_IN;
    }

    @Override
    public @Nullable String reason(Exception failure) {
        return failure instanceof JacksonException jackson ? jackson.getOriginalMessage() : failure.getMessage();
    }

    @Override
    public String pathOf(Throwable failure) {
        return failure instanceof JsonMappingException located
                ? located.getPath().stream()
                        .map(step -> Finding.step(step.getFrom(), step.getFieldName()))
                        .collect(Collectors.joining())
                : "";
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
}
