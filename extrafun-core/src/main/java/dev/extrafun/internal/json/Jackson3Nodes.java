package dev.extrafun.internal.json;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.io.NumberOutput;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.deser.jackson.JsonNodeDeserializer;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.POJONode;

/** Jackson 3's {@code JsonNode} as a stored value. */
final class Jackson3Nodes {

    /** In format 2 a node is a {@link TaggedTree}, since nodes of the same number but of two classes are not equal. */
    static final StandIn<JsonNode, Object> STAND_IN = new StandIn<>(
            JsonNode.class,
            Object.class,
            node -> TaggedTree.tagNodes(node, Jackson3Nodes::open),
            stored -> toNode(TaggedTree.untagNodes(stored)));

    private Jackson3Nodes() {}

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
            case STRING -> json.stringValue();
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
        AllDigits(ValueDeserializer<?> nodes) {
            super(nodes);
        }

        @Override
        protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> nodes) {
            return new AllDigits(nodes);
        }

        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) {
            JsonParser exact = new JsonParserDelegate(in) {
                @Override
                public NumberTypeFP getNumberTypeFP() {
                    String text = getString();
                    boolean isDouble = NumberOutput.toString(Double.parseDouble(text), true)
                            .equals(text);
                    return isDouble ? NumberTypeFP.DOUBLE64 : NumberTypeFP.BIG_DECIMAL;
                }
            };
            return super.deserialize(exact, context);
        }
    }
}
