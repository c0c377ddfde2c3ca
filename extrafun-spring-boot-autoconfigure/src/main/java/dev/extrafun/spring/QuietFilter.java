package dev.extrafun.spring;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import dev.extrafun.function.ThrowingSupplier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/** Drops what a thread logs inside a {@link Quiet} scope. Logback gets it on the first use of one. */
final class QuietFilter extends TurboFilter {

    private static final ThreadLocal<Level> LOWEST_LOGGED = new ThreadLocal<>();

    private QuietFilter() {}

    static <T extends @Nullable Object, E extends Exception> T silence(boolean warningsToo, ThrowingSupplier<T, E> body)
            throws E {
        install((LoggerContext) LoggerFactory.getILoggerFactory());
        Level outer = LOWEST_LOGGED.get();
        LOWEST_LOGGED.set(warningsToo || Level.ERROR.equals(outer) ? Level.ERROR : Level.WARN);
        try {
            return body.get();
        } finally {
            if (outer == null) {
                LOWEST_LOGGED.remove();
            } else {
                LOWEST_LOGGED.set(outer);
            }
        }
    }

    /** Checked for every scope, since Logback drops its filters whenever it is configured again. */
    private static void install(LoggerContext context) {
        List<TurboFilter> filters = context.getTurboFilterList();
        if (filters.stream().noneMatch(QuietFilter.class::isInstance)) {
            synchronized (QuietFilter.class) {
                if (filters.stream().noneMatch(QuietFilter.class::isInstance)) {
                    QuietFilter filter = new QuietFilter();
                    filter.setContext(context);
                    filter.start();
                    // First, because a filter that accepts a message ends the chain.
                    filters.add(0, filter);
                }
            }
        }
    }

    @Override
    public FilterReply decide(
            @Nullable Marker marker,
            Logger logger,
            @Nullable Level level,
            @Nullable String format,
            Object @Nullable [] parameters,
            @Nullable Throwable thrown) {
        Level lowest = LOWEST_LOGGED.get();
        return lowest == null || level == null || level.isGreaterOrEqual(lowest)
                ? FilterReply.NEUTRAL
                : FilterReply.DENY;
    }
}
