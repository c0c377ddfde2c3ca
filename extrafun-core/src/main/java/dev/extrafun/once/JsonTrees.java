package dev.extrafun.once;

import dev.extrafun.once.FieldSnapshot.Fields;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@code JsonNode} in a fingerprint as the data that it holds, alike for Jackson 2 and 3. It calls the node's public
 * methods by reflection, because either Jackson may be absent.
 */
final class JsonTrees {

    private static final Set<String> NODE_TYPES =
            Set.of("com.fasterxml.jackson.databind.JsonNode", "tools.jackson.databind.JsonNode");

    /** A node's public methods without parameters, by name; none for a class that is no node. */
    private static final ClassValue<Map<String, Method>> GETTERS = new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
            Map<String, Method> getters = new HashMap<>();
            if (extendsNode(type)) {
                for (Method method : type.getMethods()) {
                    if (method.getParameterCount() == 0) {
                        getters.put(method.getName(), method);
                    }
                }
            }
            return getters;
        }
    };

    private JsonTrees() {}

    static boolean isNode(Class<?> type) {
        return !GETTERS.get(type).isEmpty();
    }

    static Object read(Object node, CanonicalForm form, int depth) {
        return switch (String.valueOf(call(node, "getNodeType"))) {
            case "OBJECT" -> members(node, form, depth);
            case "ARRAY" -> elements((Iterable<?>) node, form, depth);
            case "STRING" -> form.canonical(call(node, has(node, "stringValue") ? "stringValue" : "textValue"), depth);
            case "NUMBER" -> form.canonical(call(node, "numberValue"), depth);
            case "BOOLEAN" -> form.canonical(call(node, "booleanValue"), depth);
            case "BINARY" -> form.canonical(call(node, "binaryValue"), depth);
            case "POJO" -> form.canonical(call(node, "getPojo"), depth);
            default -> CanonicalForm.Null.VALUE;
        };
    }

    private static Fields members(Object node, CanonicalForm form, int depth) {
        SortedMap<String, Object> members = new TreeMap<>();
        if (call(node, "properties") instanceof Set<?> properties) {
            for (Object property : properties) {
                Map.Entry<?, ?> member = (Map.Entry<?, ?>) property;
                Object value = form.canonical(member.getValue(), depth);
                if (value != CanonicalForm.Null.VALUE) {
                    members.put((String) member.getKey(), value);
                }
            }
        }
        return new Fields(Object.class, members);
    }

    private static List<Object> elements(Iterable<?> array, CanonicalForm form, int depth) {
        List<Object> elements = new ArrayList<>();
        array.forEach(element -> elements.add(form.canonical(element, depth)));
        return elements;
    }

    private static boolean extendsNode(@Nullable Class<?> type) {
        return type != null && (NODE_TYPES.contains(type.getName()) || extendsNode(type.getSuperclass()));
    }

    private static boolean has(Object node, String getter) {
        return GETTERS.get(node.getClass()).containsKey(getter);
    }

    private static @Nullable Object call(Object node, String getter) {
        Method method = GETTERS.get(node.getClass()).get(getter);
        try {
            if (method == null) {
                throw new NoSuchMethodException(getter);
            }
            return method.invoke(node);
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException("Cannot call " + getter + "() on a JsonNode in a fingerprint", e);
        }
    }
}
