package dev.extrafun.internal.json;

import java.util.List;
import java.util.Map;

/**
 * What {@link RebuildCheck} has found in a type.
 *
 * @param paths for each class, the paths at which it stands
 * @param findings the parts that can be rebuilt, but not as they were
 */
record TypeOutline(Map<Class<?>, List<String>> paths, List<Finding> findings) {

    static final TypeOutline UNKNOWN = new TypeOutline(Map.of(), List.of());

    /**
     * Returns the path to an instance of a class. The names in JSON only help to choose it, since some are keys of maps.
     *
     * @param names those of the properties that hold the instance, innermost first
     */
    String pathTo(Class<?> type, List<String> names) {
        List<String> candidates = paths.getOrDefault(type, List.of(type.getSimpleName()));
        return names.stream()
                .flatMap(name -> candidates.stream()
                        .filter(path -> path.replace("[]", "").endsWith("." + name)))
                .findFirst()
                .orElse(candidates.get(0));
    }
}
