package dev.extrafun.internal;

import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reports the mistakes that a working program may contain: with one warning for each place, or with a failure in strict
 * mode. Each application has its own instance, which is safe for concurrent use.
 */
public final class Mistakes {

    private final boolean strict;
    private final Set<String> warnedOf = ConcurrentHashMap.newKeySet();

    /** With {@code strict}, every report is a failure. */
    public Mistakes(boolean strict) {
        this.strict = strict;
    }

    /** Whether a report is a failure. */
    public boolean isStrict() {
        return strict;
    }

    /**
     * Logs a warning, unless the same problem has been logged before. In strict mode it throws instead, every time.
     *
     * @param problem whole sentences that name the place, such as a bean and method or a field. They hold no key, argument
     *     or stored value, so the same place always gives the same text
     * @param remedy whole sentences that say what silences the report
     * @throws MistakeException in strict mode
     */
    public void report(String problem, String remedy) {
        if (strict) {
            throw new MistakeException(problem, remedy);
        }
        if (warnedOf.add(problem)) {
            System.getLogger(Mistakes.class.getName()).log(Level.WARNING, problem + " " + remedy);
        }
    }
}
