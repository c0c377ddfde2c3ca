package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import tools.jackson.databind.module.SimpleModule;

/** Jackson 3, set to write the same bytes as {@link Jackson2}. */
final class Jackson3 implements Jackson {

    private final Jackson3Annotations annotations;
    private final JsonMapper mapper;

    private interface Inspection {
        void run(DeserializationContext context);
    }

    Jackson3(MapperSettings settings) {
        annotations = new Jackson3Annotations(settings);
        JsonMapper.Builder builder = JsonMapper.builder(factory())
                .annotationIntrospector(annotations)
                .changeDefaultVisibility(checker -> checker.withFieldVisibility(Visibility.ANY)
                        .withGetterVisibility(Visibility.NONE)
                        .withIsGetterVisibility(Visibility.NONE)
                        .withSetterVisibility(Visibility.NONE))
                .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY, MapperFeature.ALLOW_FINAL_FIELDS_AS_MUTATORS)
                .disable(MapperFeature.SORT_CREATOR_PROPERTIES_FIRST, MapperFeature.FIX_FIELD_NAME_UPPER_CASE_PREFIX)
                .disable(EnumFeature.WRITE_ENUMS_USING_TO_STRING, EnumFeature.READ_ENUMS_USING_TO_STRING)
                .configure(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS, settings.auditing())
                .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
                .enable(DateTimeFeature.WRITE_UTC_AS_OFFSET)
                .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES, DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .addModule(inspectionModule())
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                .polymorphicTypeValidator(
                        BasicPolymorphicTypeValidator.builder().build());
        settings.modules().forEach(module -> builder.addModule((JacksonModule) module));
        // The last module wins, so none of the user's changes the stored form of a date.
        builder.addModule(new Jackson3Module(settings, this));
        if (settings.auditing()) {
            builder.addHandler(new Jackson3Audit());
        }
        if (settings.byFields()) {
            builder.classIntrospector(new Jackson3ShadowedFields());
        }
        mapper = builder.build();
    }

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
    public List<StoredField> fieldsOf(Class<?> type) {
        List<StoredField> fields = new ArrayList<>();
        JsonObjectFormatVisitor collector = new JsonObjectFormatVisitor.Base(null) {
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
        return Jackson3Nodes.STAND_IN;
    }

    @Override
    public @Nullable String reason(Exception failure) {
        return failure instanceof JacksonException jackson ? jackson.getOriginalMessage() : failure.getMessage();
    }

    @Override
    public String pathOf(Throwable failure) {
        return failure instanceof JacksonException located
                ? located.getPath().stream()
                        .map(step -> Finding.step(step.from(), step.getPropertyName()))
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
                .disable(TokenStreamFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .disable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build();
    }

    private static SimpleModule inspectionModule() {
        return new SimpleModule("extrafun-inspection").addDeserializer(Inspection.class, new ValueDeserializer<>() {
            @Override
            public Inspection deserialize(JsonParser in, DeserializationContext context) {
                Inspection inspection = (Inspection) context.getAttribute(Inspection.class);
                inspection.run(context);
                return inspection;
            }
        });
    }
}
