package dev.extrafun.internal.json;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Writes and reads stored values so that they come back equal, and says where they cannot. Thread-safe. */
public final class ValueCodec implements CheckingCodec {

    private final Mappers mappers;
    private final Layouts layouts;
    private final Map<Type, TypeFacts> types = new ConcurrentHashMap<>();

    /**
     * What is known of one type.
     *
     * @param readBack null if the type cannot be rebuilt
     * @param format2Only whether no reader of format 1 can rebuild it
     */
    private record TypeFacts(@Nullable ReadBack readBack, boolean format2Only, TypeOutline outline) {}

    /** Creates a codec that adds the user's {@code modules}, which are made for that Jackson, to its own settings. */
    public ValueCodec(JacksonVersion version, long maxValueSize, List<Object> modules) {
        this.mappers = new Mappers(version, maxValueSize, modules);
        this.layouts = new Layouts(mappers);
    }

    @Override
    public List<Finding> checkType(Type type) {
        if (isVoid(type)) {
            return List.of();
        }
        TypeFacts facts = factsOf(type);
        // The dialect that accepts the most has the reason that matters.
        return (facts.readBack() == null ? mappers.check(type, MapperDialect.FIELDS) : facts.outline()).findings();
    }

    @Override
    public Encoded encodeChecked(@Nullable Object value, Type type) {
        ReadBack readBack = value == null ? null : factsOf(type).readBack();
        return value == null || readBack == null
                ? new Encoded(mappers.write(value, type, Encoding.ANNOTATED), List.of())
                : readBack.encode(value);
    }

    @Override
    public byte[] encodeUnchecked(Object value, Type type) {
        return mappers.write(value, type, factsOf(type).format2Only() ? Encoding.FORMAT_2 : Encoding.ANNOTATED);
    }

    /** Reads a value. Unless it does so {@code exactly}, it skips the properties that the type lacks. */
    public Decoded decode(byte[] stored, Type type, boolean exactly) {
        return isVoid(type) ? new Decoded(null, List.of()) : mappers.read(readable(stored, type), type, exactly);
    }

    @Override
    public Decoded decodeChecked(byte[] stored, Type type) {
        Decoded audited = audit(stored, type);
        if (audited != null && audited.findings().isEmpty()) {
            return audited;
        }
        // An audit passes over unknown properties, which only ignoreUnknown may do.
        Decoded decoded = decode(stored, type, true);
        if (audited == null) {
            return decoded;
        }
        List<Finding> findings = new ArrayList<>(audited.findings());
        findings.removeAll(writtenByTheTypeItself(decoded.value(), stored, type));
        findings.addAll(decoded.findings());
        return new Decoded(decoded.value(), findings.stream().distinct().toList());
    }

    /** A computed property, or an enum that is written as its ordinal, is no sign that the class has changed. */
    private List<Finding> writtenByTheTypeItself(@Nullable Object value, byte[] stored, Type type) {
        try {
            Encoding encoding = Format2Mark.isOn(stored) ? Encoding.FORMAT_2 : Encoding.ANNOTATED;
            return mappers.audit(
                            mappers.write(value, type, encoding),
                            type,
                            factsOf(type).outline())
                    .findings();
        } catch (JsonFailure notInThatForm) {
            return List.of();
        }
    }

    private @Nullable Decoded audit(byte[] stored, Type type) {
        try {
            return mappers.audit(readable(stored, type), type, factsOf(type).outline());
        } catch (JsonFailure reportedByThePlainRead) {
            return null;
        }
    }

    /** A value in format 1 may be from before its class gained a field that only format 2 can hold. */
    private byte[] readable(byte[] stored, Type type) {
        return !Format2Mark.isOn(stored) && factsOf(type).format2Only() ? Format2Mark.addTo(stored) : stored;
    }

    // Not computeIfAbsent: the check runs the static initializers of the user's classes.
    private TypeFacts factsOf(Type type) {
        TypeFacts facts = types.get(type);
        if (facts == null) {
            facts = inspect(type);
            types.put(type, facts);
        }
        return facts;
    }

    private TypeFacts inspect(Type type) {
        for (MapperDialect dialect : MapperDialect.values()) {
            try {
                TypeOutline outline = mappers.check(type, dialect);
                boolean format2Only = dialect == MapperDialect.FIELDS;
                return new TypeFacts(new ReadBack(type, mappers, layouts, format2Only), format2Only, outline);
            } catch (JsonFailure notInThisDialect) {
                // The next one may do, and checkType gives the reason if none does.
            }
        }
        return new TypeFacts(null, false, TypeOutline.UNKNOWN);
    }

    private static boolean isVoid(Type type) {
        return type.equals(void.class) || type.equals(Void.class);
    }
}
