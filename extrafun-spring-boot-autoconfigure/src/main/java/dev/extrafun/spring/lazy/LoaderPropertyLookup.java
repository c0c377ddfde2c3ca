package dev.extrafun.spring.lazy;

import dev.extrafun.spring.lazy.OptionalProperties.Loader;
import dev.extrafun.spring.support.ConfigurationException;
import dev.extrafun.text.Cases;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/**
 * Finds each loader's properties by matching its id as Boot matches the name of a property: case and separators do not
 * count. Ids that differ in nothing else must be spelt exactly.
 */
record LoaderPropertyLookup(Set<String> ids, OptionalProperties properties, Environment environment) {

    void requireALoaderForEachKey() {
        for (String key : properties.loaders().keySet()) {
            List<String> alike = idsLike(key);
            if (ids.contains(key) || alike.size() == 1) {
                continue;
            }
            throw alike.isEmpty()
                    ? new ConfigurationException(
                            "There is no loader for " + OptionalProperties.keyOf(key) + ".",
                            "Add a method with @OptionalLoader(\"" + key + "\"), or use one of " + ids + ".")
                    : new ConfigurationException(
                            OptionalProperties.keyOf(key) + " fits more than one loader.",
                            "Spell it exactly as one of " + alike + ", or give them ids that differ in their letters.");
        }
    }

    Loader of(String id) {
        if (idsLike(id).size() != 1) {
            return properties.loaders().getOrDefault(id, Loader.UNSET);
        }
        // Only a look-up by the dashed name finds variables such as ..._PET_TYPES_TTL, which yield no key of the map.
        Loader found = Binder.get(environment)
                .bind(OptionalProperties.keyOf(dashed(id)), Loader.class)
                .orElseGet(() -> Loader.UNSET);
        // A key in square brackets, for its part, is found only in the map.
        for (Map.Entry<String, Loader> entry : properties.loaders().entrySet()) {
            if (lettersAndDigits(entry.getKey()).equals(lettersAndDigits(id))) {
                found = found.orElse(entry.getValue());
            }
        }
        found.check(id);
        return found;
    }

    private List<String> idsLike(String name) {
        String essence = lettersAndDigits(name);
        return ids.stream()
                .filter(id -> !essence.isEmpty() && lettersAndDigits(id).equals(essence))
                .toList();
    }

    private static String lettersAndDigits(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    private static String dashed(String id) {
        return Cases.decamelcase(id).replaceAll("[^a-z0-9]+", " ").strip().replace(' ', '-');
    }
}
