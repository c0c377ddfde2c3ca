package dev.extrafun.spring.web;

import dev.extrafun.spring.web.StoredResponse.Header;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The headers that a handler has set, apart from those that filters have put on the real response. */
final class HeldHeaders {

    /** These describe how the bytes travel, which is decided anew whenever they are sent. */
    private static final Set<String> FRAMING = Set.of("content-length", "transfer-encoding");

    /** A cookie may be a credential, and hop-by-hop headers (RFC 9110, 7.6.1) speak of one connection only. */
    private static final Set<String> NEVER_STORED = Set.of(
            "set-cookie",
            "set-cookie2",
            "connection",
            "keep-alive",
            "proxy-connection",
            "proxy-authenticate",
            "proxy-authorization",
            "te",
            "trailer",
            "upgrade");

    private final Map<String, Header> byLowerCaseName = new LinkedHashMap<>();

    /** A null value takes the header back. */
    void set(String name, @Nullable String value) {
        if (value == null) {
            byLowerCaseName.remove(lowerCase(name));
        } else {
            byLowerCaseName.put(lowerCase(name), new Header(name, List.of(value), true));
        }
    }

    void add(String name, String value) {
        byLowerCaseName.merge(lowerCase(name), new Header(name, List.of(value), false), (earlier, later) -> {
            List<String> values = new ArrayList<>(earlier.values());
            values.add(value);
            return new Header(earlier.name(), List.copyOf(values), earlier.replaces());
        });
    }

    @Nullable
    Header get(String name) {
        return byLowerCaseName.get(lowerCase(name));
    }

    Collection<Header> all() {
        return byLowerCaseName.values();
    }

    void clear() {
        byLowerCaseName.clear();
    }

    /** The headers that every replay gets. */
    List<Header> stored() {
        return select(true);
    }

    /** The headers that only the first response gets. */
    List<Header> unstored() {
        return select(false);
    }

    private List<Header> select(boolean stored) {
        List<Header> selected = new ArrayList<>();
        byLowerCaseName.forEach((name, header) -> {
            if (!FRAMING.contains(name) && isStored(name) == stored) {
                selected.add(header);
            }
        });
        return selected;
    }

    private boolean isStored(String name) {
        // Any header becomes hop-by-hop when Connection names it.
        Header connection = byLowerCaseName.get("connection");
        String named = connection == null ? null : lowerCase(String.join(",", connection.values()));
        return !NEVER_STORED.contains(name)
                && !List.of(StringUtils.tokenizeToStringArray(named, ",")).contains(name);
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
