package dev.extrafun.internal.json;

import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** A type stored as a JSON string of our choosing, because the Jacksons disagree about it or lose part of it. */
record TextForm<T>(Class<T> type, Function<T, String> format, Function<String, T> parse) {

    @SuppressWarnings("JavaUtilDate") // Users' values may hold one.
    static final List<TextForm<?>> ALL = List.of(
            of(Instant.class, Instant::parse),
            of(LocalDate.class, LocalDate::parse),
            of(LocalTime.class, LocalTime::parse),
            of(LocalDateTime.class, LocalDateTime::parse),
            of(OffsetTime.class, OffsetTime::parse),
            of(OffsetDateTime.class, OffsetDateTime::parse),
            of(ZonedDateTime.class, ZonedDateTime::parse),
            of(Year.class, text -> Year.of(Integer.parseInt(text))),
            of(YearMonth.class, YearMonth::parse),
            of(Month.class, Month::valueOf),
            of(MonthDay.class, MonthDay::parse),
            of(Duration.class, Duration::parse),
            of(Period.class, Period::parse),
            of(ZoneId.class, ZoneId::of),
            of(ZoneOffset.class, ZoneOffset::of),
            new TextForm<>(
                    Date.class,
                    date -> Instant.ofEpochMilli(date.getTime()).toString(),
                    text -> Date.from(Instant.parse(text))),
            new TextForm<>(
                    Timestamp.class, time -> time.toInstant().toString(), text -> Timestamp.from(Instant.parse(text))),
            new TextForm<>(Locale.class, Locale::toLanguageTag, Locale::forLanguageTag),
            new TextForm<>(Class.class, type -> refuseClass(), text -> refuseClass()));

    static boolean covers(Class<?> type) {
        return ALL.stream().anyMatch(form -> form.type.equals(type));
    }

    String textOf(Object value) {
        return format.apply(type.cast(value));
    }

    static <T> TextForm<T> of(Class<T> type, Function<String, T> parse) {
        return new TextForm<>(type, Object::toString, parse);
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // It never returns.
    private static <R> R refuseClass() {
        throw new IllegalArgumentException("class names are never stored or read. Store an enum or a name instead.");
    }
}
