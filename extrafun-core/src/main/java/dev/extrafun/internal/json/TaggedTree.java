package dev.extrafun.internal.json;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the classes of values that no declared type describes, as in a {@code JsonNode}. A value that JSON would bring
 * back as another class becomes a string such as {@code "#Long 5"}. The tags are a closed list, and name no class to load.
 */
final class TaggedTree {

    /** Stands for the null at the root of a tree, to tell it from the absence of a tree. */
    private static final String NULL = "#null";

    private static final List<TextForm<?>> FORMS = Stream.concat(
                    Stream.<TextForm<?>>of(
                            TextForm.of(String.class, text -> text),
                            TextForm.of(Byte.class, Byte::valueOf),
                            TextForm.of(Short.class, Short::valueOf),
                            TextForm.of(Long.class, Long::valueOf),
                            TextForm.of(Float.class, Float::valueOf),
                            TextForm.of(Double.class, Double::valueOf),
                            TextForm.of(BigInteger.class, BigInteger::new),
                            TextForm.of(BigDecimal.class, BigDecimal::new),
                            TextForm.of(UUID.class, UUID::fromString),
                            TextForm.of(URI.class, URI::create),
                            new TextForm<>(
                                    byte[].class, Base64.getEncoder()::encodeToString, Base64.getDecoder()::decode)),
                    TextForm.ALL.stream())
            .toList();

    private TaggedTree() {}

    static Object tag(Object tree) {
        return mapLeaves(tree, TaggedTree::tagLeaf);
    }

    static Object untag(Object tree) {
        return mapLeaves(tree, TaggedTree::untagLeaf);
    }

    /**
     * Tags a tree of a library's nodes.
     *
     * @param open turns one node into a map or list of nodes, a plain value, or null
     */
    static Object tagNodes(Object root, Function<Object, @Nullable Object> open) {
        return Objects.requireNonNullElse(mapLeaves(root, open, TaggedTree::tagLeaf, 0), NULL);
    }

    static @Nullable Object untagNodes(Object tree) {
        return tree.equals(NULL) ? null : untag(tree);
    }

    /** Sorts the tags in a tagged tree into classes whose members all survive plain JSON, or all do not. */
    static Set<Object> variantsIn(Object tagged) {
        Set<Object> variants = new HashSet<>();
        var unused = mapLeaves(tagged, leaf -> variants.add(variantOf(leaf)));
        return variants;
    }

    private static Object variantOf(Object leaf) {
        if (leaf.equals(NULL)) {
            return NULL;
        }
        Object value = untagLeaf(leaf);
        if (value instanceof BigDecimal decimal) {
            return List.of(decimal.scale() == 0, decimal.toString().equals(String.valueOf(decimal.doubleValue())));
        }
        if (value instanceof Long || value instanceof BigInteger) {
            return List.of(value.getClass(), new BigInteger(value.toString()).bitLength() / Integer.SIZE);
        }
        return List.of(value.getClass(), value.equals(leaf));
    }

    private static Object tagLeaf(Object leaf) {
        boolean plain = (leaf instanceof String text && !text.startsWith("#"))
                || (leaf instanceof Double number && Double.isFinite(number));
        if (!plain) {
            for (TextForm<?> form : FORMS) {
                if (form.type() == leaf.getClass()) {
                    return prefix(form) + form.textOf(leaf);
                }
            }
        }
        return leaf;
    }

    private static Object untagLeaf(Object leaf) {
        if (leaf instanceof String text && text.startsWith("#")) {
            for (TextForm<?> form : FORMS) {
                if (text.startsWith(prefix(form))) {
                    return form.parse().apply(text.substring(prefix(form).length()));
                }
            }
        }
        return leaf;
    }

    private static String prefix(TextForm<?> form) {
        return "#" + form.type().getSimpleName() + " ";
    }

    private static Object mapLeaves(Object tree, UnaryOperator<Object> change) {
        return Objects.requireNonNull(mapLeaves(tree, Function.identity(), change, 0));
    }

    private static @Nullable Object mapLeaves(
            @Nullable Object node, Function<Object, @Nullable Object> open, UnaryOperator<Object> change, int depth) {
        if (depth > Jackson.MAX_DEPTH) {
            throw new IllegalArgumentException("The nesting depth exceeds the limit");
        }
        Object tree = node == null ? null : open.apply(node);
        if (tree instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> changed = new LinkedHashMap<>();
            map.forEach((key, value) -> changed.put(key, mapLeaves(value, open, change, depth + 1)));
            return changed;
        }
        if (tree instanceof Collection<?> elements) {
            List<@Nullable Object> changed = new ArrayList<>();
            elements.forEach(element -> changed.add(mapLeaves(element, open, change, depth + 1)));
            return changed;
        }
        return tree == null ? null : change.apply(tree);
    }
}
