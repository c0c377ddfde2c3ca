package dev.extrafun.spring.task;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Compares names as Boot compares property names, since an environment variable can hold neither case nor dashes. */
final class RelaxedNames {

    private RelaxedNames() {}

    /** Equal for all spellings of one name, such as {@code slow-reports}, {@code slowReports} and {@code SLOWREPORTS}. */
    static String uniform(String name) {
        return name.replaceAll("[-_$]", "").toLowerCase(Locale.ROOT);
    }

    /** One spelling for each name, by its uniform form: the first that someone wrote out, if there is one. */
    static Map<String, String> preferredSpellings(Collection<String> spellings) {
        Map<String, String> preferred = new LinkedHashMap<>();
        for (String spelling : spellings) {
            String uniform = uniform(spelling);
            preferred.merge(uniform, spelling, (first, next) -> first.equals(uniform) ? next : first);
        }
        return preferred;
    }
}
