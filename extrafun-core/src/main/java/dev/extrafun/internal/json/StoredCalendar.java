package dev.extrafun.internal.json;

import java.time.Instant;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** All that {@link Calendar#equals} compares. */
record StoredCalendar(
        Instant time,
        String zone,
        String system,
        int firstDayOfWeek,
        int minimalDaysInFirstWeek,
        boolean lenient,
        @Nullable Date gregorianChange) {

    static StoredCalendar of(Calendar calendar) {
        return new StoredCalendar(
                calendar.toInstant(),
                calendar.getTimeZone().getID(),
                calendar.getCalendarType(),
                calendar.getFirstDayOfWeek(),
                calendar.getMinimalDaysInFirstWeek(),
                calendar.isLenient(),
                calendar instanceof GregorianCalendar gregorian ? gregorian.getGregorianChange() : null);
    }

    /** Everything but the time. */
    StoredCalendar settings() {
        return new StoredCalendar(
                Instant.EPOCH, zone, system, firstDayOfWeek, minimalDaysInFirstWeek, lenient, gregorianChange);
    }

    Calendar toCalendar() {
        Calendar calendar = new Calendar.Builder()
                .setCalendarType(system)
                .setTimeZone(TimeZone.getTimeZone(zone))
                .setWeekDefinition(firstDayOfWeek, minimalDaysInFirstWeek)
                .build();
        if (gregorianChange != null && calendar instanceof GregorianCalendar gregorian) {
            gregorian.setGregorianChange(gregorianChange);
        }
        calendar.setLenient(lenient);
        calendar.setTimeInMillis(time.toEpochMilli());
        return calendar;
    }
}
