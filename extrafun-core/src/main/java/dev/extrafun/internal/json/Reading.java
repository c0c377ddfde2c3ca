package dev.extrafun.internal.json;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the rules learn while one value is read. Jackson calls them from deep within, so it travels with the thread. */
final class Reading {

    private static final ThreadLocal<@Nullable Reading> CURRENT = new ThreadLocal<>();

    private final TypeOutline outline;
    private final Set<Finding> findings = new LinkedHashSet<>();
    private final Map<MapKey, String> keyTexts = new HashMap<>();
    private final Set<MapKey> collidingKeys = new HashSet<>();
    private boolean mustRepeat;

    private record MapKey(String map, String bare) {}

    interface Step {
        @Nullable
        Object read() throws IOException;
    }

    Reading(TypeOutline outline) {
        this.outline = outline;
    }

    static Reading current() {
        return Objects.requireNonNull(CURRENT.get(), "No stored value is being read on this thread");
    }

    /** Reads a value, and again as long as a rule has learned something that changes the result. */
    @Nullable
    Object run(Step step) throws IOException {
        Reading outer = CURRENT.get();
        CURRENT.set(this);
        try {
            Object value;
            do {
                mustRepeat = false;
                findings.clear();
                value = step.read();
            } while (mustRepeat);
            return value;
        } finally {
            if (outer == null) {
                CURRENT.remove();
            } else {
                CURRENT.set(outer);
            }
        }
    }

    /** Asks for the value to be read once more. A rule may do so only once for each thing that it learns. */
    void repeat() {
        mustRepeat = true;
    }

    void note(Finding finding) {
        findings.add(finding);
    }

    List<Finding> findings() {
        return List.copyOf(findings);
    }

    /** Notes a stored property that its class lacks. */
    void noteDropped(Object ownerOrClass, String name, List<String> namesAround) {
        Class<?> owner = ownerOrClass instanceof Class<?> type ? type : ownerOrClass.getClass();
        note(Finding.dropped(outline.pathTo(owner, namesAround) + "." + name));
    }

    /** Notes a number in the place of an enum, and returns the constant that Jackson takes it for. */
    Object noteOrdinal(Class<?> enumType, String number, List<String> namesAround) {
        note(Finding.ordinal(outline.pathTo(enumType, namesAround), enumType));
        return Objects.requireNonNull(enumType.getEnumConstants())[Integer.parseInt(number.strip())];
    }

    /** Whether one map has two texts that become the same key. On learning so, it asks for the value to be read again. */
    boolean collides(String map, String text, String bare) {
        MapKey key = new MapKey(map, bare);
        if (!keyTexts.computeIfAbsent(key, unused -> text).equals(text) && collidingKeys.add(key)) {
            repeat();
        }
        return collidingKeys.contains(key);
    }
}
