package dev.extrafun.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.deser.std.JsonNodeDeserializer;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Jackson 2's {@code JsonNode} as a stored value. */
final class Jackson2Nodes {

    /** In format 2 a node is a {@link TaggedTree}, since nodes of the same number but of two classes are not equal. */
    static final StandIn<JsonNode, Object> STAND_IN = new StandIn<>(
            JsonNode.class,
            Object.class,
            node -> TaggedTree.tagNodes(node, Jackson2Nodes::open),
            stored -> toNode(TaggedTree.untagNodes(stored)));

    private Jackson2Nodes() {}

    /** In format 1 a fraction is read as a {@code double} only if it is written as that {@code double} would be. */
    @SuppressWarnings("unchecked") // Jackson's deserializer for a class of nodes makes that class.
    static void keepAllDigits(SimpleModule module) {
        for (Class<?> type : List.of(JsonNode.class, ObjectNode.class, ArrayNode.class)) {
            module.addDeserializer((Class<Object>) type, new AllDigits(JsonNodeDeserializer.getDeserializer(type)));
        }
    }

    private static @Nullable Object open(Object node) {
        if (!(node instanceof JsonNode json)) {
            return node;
        }
        return switch (json.getNodeType()) {
            case OBJECT ->
                json.properties().stream()
                        .collect(
                                LinkedHashMap::new,
                                (map, entry) -> map.put(entry.getKey(), entry.getValue()),
                                Map::putAll);
            case ARRAY -> json.valueStream().toList();
            case NUMBER -> json.numberValue();
            case BOOLEAN -> json.booleanValue();
            case STRING -> json.textValue();
            case BINARY -> ((BinaryNode) json).binaryValue();
            case POJO -> ((POJONode) json).getPojo();
            case NULL, MISSING -> null;
        };
    }

    private static JsonNode toNode(@Nullable Object plain) {
        if (plain instanceof Map<?, ?> map) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            map.forEach((name, value) -> object.set((String) name, toNode(value)));
            return object;
        }
        if (plain instanceof List<?> list) {
            ArrayNode array = JsonNodeFactory.instance.arrayNode();
            list.forEach(element -> array.add(toNode(element)));
            return array;
        }
        if (plain instanceof byte[] bytes) {
            return BinaryNode.valueOf(bytes);
        }
        boolean hasNodeClass =
                plain == null || plain instanceof String || plain instanceof Boolean || plain instanceof Number;
        return hasNodeClass ? Bare.MAPPER.valueToTree(plain) : new POJONode(plain);
    }

    /** Holds a mapper that is built only if a node is read in format 2. */
    private static final class Bare {
        static final JsonMapper MAPPER = JsonMapper.builder()
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                .build();
    }

    private static final class AllDigits extends DelegatingDeserializer {
        AllDigits(JsonDeserializer<?> nodes) {
            super(nodes);
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> nodes) {
            return new AllDigits(nodes);
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
            JsonParser exact = new JsonParserDelegate(in) {
                @Override
                public NumberTypeFP getNumberTypeFP() throws IOException {
                    String text = getText();
                    boolean isDouble = NumberOutput.toString(Double.parseDouble(text), true)
                            .equals(text);
                    return isDouble ? NumberTypeFP.DOUBLE64 : NumberTypeFP.BIG_DECIMAL;
                }
            };
            return super.deserialize(exact, context);
        }
    }
}
