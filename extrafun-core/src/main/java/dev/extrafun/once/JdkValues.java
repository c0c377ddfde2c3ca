package dev.extrafun.once;

import dev.extrafun.once.FieldSnapshot.OfKind;
import java.io.File;
import java.net.InetAddress;
import java.net.URI;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.MonthDay;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The values of the JDK that a fingerprint may hold beyond those of a key. The names and contents here are part of stored
 * digests, so the table may only grow.
 */
final class JdkValues {

    /** @param name null for a wrapper, which counts as its content */
    private record Kind<T>(Class<T> type, @Nullable String name, Function<T, @Nullable Object> content) {

        Object read(Object value, CanonicalForm form, int depth) {
            Object canonical = form.canonical(content.apply(type.cast(value)), depth);
            return name == null ? canonical : new OfKind(name, canonical);
        }
    }

    @SuppressWarnings({"JavaUtilDate", "NullAway"}) // NullAway does not see that a content may be null.
    private static final List<Kind<?>> KINDS = List.of(
            new Kind<>(Date.class, "date", date -> List.of(date.getTime(), nanosBeyondMillis(date))),
            new Kind<>(
                    Calendar.class,
                    "calendar",
                    calendar -> List.of(
                            calendar.getTimeInMillis(), calendar.getTimeZone().getID())),
            new Kind<>(TimeZone.class, "zone", TimeZone::getID),
            new Kind<>(ZoneId.class, "zone", ZoneId::getId),
            new Kind<>(Year.class, "year", Year::getValue),
            new Kind<>(MonthDay.class, "month-day", day -> List.of(day.getMonthValue(), day.getDayOfMonth())),
            new Kind<>(
                    OffsetTime.class,
                    "offset-time",
                    time -> List.of(time.toLocalTime(), time.getOffset().getTotalSeconds())),
            new Kind<>(Period.class, "period", span -> List.of(span.getYears(), span.getMonths(), span.getDays())),
            new Kind<>(Locale.class, "locale", Locale::toLanguageTag),
            // The text of a URI is specified: it is what the URI was parsed from.
            new Kind<>(URI.class, "uri", URI::toString),
            new Kind<>(URL.class, "uri", URL::toExternalForm),
            new Kind<>(InetAddress.class, "address", InetAddress::getAddress),
            new Kind<>(File.class, "path", file -> file.getPath().replace(File.separatorChar, '/')),
            new Kind<>(
                    Path.class,
                    "path",
                    path -> path.toString().replace(path.getFileSystem().getSeparator(), "/")),
            new Kind<>(Charset.class, "charset", Charset::name),
            new Kind<>(Pattern.class, "pattern", pattern -> List.of(pattern.pattern(), pattern.flags())),
            new Kind<>(BitSet.class, "bits", BitSet::toByteArray),
            new Kind<>(ByteBuffer.class, null, JdkValues::remainingBytes),
            new Kind<>(OptionalInt.class, null, number -> number.isPresent() ? number.getAsInt() : null),
            new Kind<>(OptionalLong.class, null, number -> number.isPresent() ? number.getAsLong() : null),
            new Kind<>(OptionalDouble.class, null, number -> number.isPresent() ? number.getAsDouble() : null),
            new Kind<>(AtomicBoolean.class, null, AtomicBoolean::get),
            new Kind<>(AtomicInteger.class, null, AtomicInteger::get),
            new Kind<>(AtomicLong.class, null, AtomicLong::get),
            new Kind<>(AtomicReference.class, null, reference -> reference.get()),
            new Kind<>(Map.Entry.class, null, entry -> Arrays.asList(entry.getKey(), entry.getValue())),
            new Kind<>(Collection.class, null, elements -> Arrays.asList(elements.toArray())));

    private JdkValues() {}

    /** The canonical form of {@code value}, or null if it is of no kind known here. */
    static @Nullable Object read(Object value, CanonicalForm form, int depth) {
        for (Kind<?> kind : KINDS) {
            if (kind.type().isInstance(value)) {
                return kind.read(value, form, depth);
            }
        }
        return null;
    }

    /** Goes by the name first, so that only an application with timestamps needs the module {@code java.sql}. */
    @SuppressWarnings("JavaUtilDate") // Requests hold them.
    private static int nanosBeyondMillis(Date date) {
        return date.getClass().getName().equals("java.sql.Timestamp") ? ((Timestamp) date).getNanos() % 1_000_000 : 0;
    }

    private static byte[] remainingBytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }
}
