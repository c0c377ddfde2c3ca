package dev.extrafun.internal.json;

import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Stores the values of one type. The first of each {@link ValueShape} is written in one {@link Encoding} after another, read back
 * and compared, until it comes back equal. Later ones are just written as that one was. Thread-safe.
 */
final class ReadBack {

    /** A type with many optional fields has more shapes than are worth keeping. */
    private static final int MAX_SHAPES = 256;

    /** How often a difference must show again, lest another thread's change be taken for one. */
    private static final int CONFIRMATIONS = 2;

    private final Type type;
    private final Mappers mappers;
    private final Layouts layouts;
    private final boolean format2Only;
    private final Map<ValueShape, Verdict> verdicts = new ConcurrentHashMap<>();

    /** All that has come back equal in the encoding of first choice. Any mix of it needs no trial of its own. */
    private final Map<Encoding, Set<ValueShape.Feature>> proven = new EnumMap<>(Encoding.class);

    private record Verdict(Encoding encoding, List<Finding> findings) {}

    /** One encoding, tried out on one value. */
    private static final class Trial {
        final Encoding encoding;
        final byte[] bytes;
        final Set<Finding> findings = new LinkedHashSet<>();

        @Nullable
        Object copy;

        boolean readable = true;

        /** False if the bytes hold a property that the reader skips, as a restore would not. */
        boolean exact = true;

        /** False if the value changed meanwhile, so that the next one of its shape must be tried too. */
        boolean conclusive = true;

        Trial(Encoding encoding, byte[] bytes) {
            this.encoding = encoding;
            this.bytes = bytes;
        }

        /** Ranks trials that are not perfect: lost contents weigh more than a lost kind. */
        long harm() {
            long ofFindings = findings.stream()
                    .mapToLong(finding -> finding.ofContents() ? 100 : 1)
                    .sum();
            return readable ? ofFindings + (exact ? 0 : 10) : Long.MAX_VALUE;
        }
    }

    ReadBack(Type type, Mappers mappers, Layouts layouts, boolean format2Only) {
        this.type = type;
        this.format2Only = format2Only;
        this.mappers = mappers;
        this.layouts = layouts;
        for (Encoding encoding : Encoding.values()) {
            proven.put(encoding, ConcurrentHashMap.newKeySet());
        }
    }

    Encoded encode(Object value) {
        ValueShape shape = ValueShape.of(value, layouts, mappers.maxValueSize());
        Verdict known = shape == null ? null : verdictOn(shape);
        if (known != null) {
            return new Encoded(mappers.write(value, type, known.encoding()), known.findings());
        }
        Trial best = bestTrial(value, encodingsFor(shape));
        List<Finding> findings = List.copyOf(best.findings);
        if (shape != null && best.conclusive && best.encoding.generalisesTo(shape)) {
            remember(shape, new Verdict(best.encoding, findings), best.harm() == 0);
        }
        return new Encoded(best.bytes, findings);
    }

    /** A type that only format 2 can rebuild is always read that way, so a trial in format 1 would prove nothing. */
    private List<Encoding> encodingsFor(@Nullable ValueShape shape) {
        return format2Only ? List.of(Encoding.FORMAT_2) : Encoding.byPreference(shape);
    }

    private @Nullable Verdict verdictOn(ValueShape shape) {
        Encoding first = encodingsFor(shape).get(0);
        return Objects.requireNonNull(proven.get(first)).containsAll(shape.features())
                ? new Verdict(first, List.of())
                : verdicts.get(shape);
    }

    private void remember(ValueShape shape, Verdict verdict, boolean perfect) {
        if (perfect && verdict.encoding() == encodingsFor(shape).get(0)) {
            Objects.requireNonNull(proven.get(verdict.encoding())).addAll(shape.features());
            return;
        }
        if (verdicts.size() >= MAX_SHAPES) {
            verdicts.clear();
        }
        verdicts.put(shape, verdict);
    }

    private Trial bestTrial(Object value, List<Encoding> encodings) {
        Trial best = null;
        JsonFailure firstFailure = null;
        for (Encoding encoding : encodings) {
            try {
                Trial trial = confirmedTrial(value, encoding);
                if (trial.harm() == 0) {
                    return trial;
                }
                if (best == null || trial.harm() < best.harm()) {
                    best = trial;
                }
            } catch (JsonFailure unwritable) {
                firstFailure = firstFailure == null ? unwritable : firstFailure;
                if (unwritable.isTooLarge()) {
                    break;
                }
            }
        }
        if (best == null) {
            throw Objects.requireNonNull(firstFailure);
        }
        return best;
    }

    /** A bean may hand over a live map, so a difference counts only in a part of the value that stands still. */
    private Trial confirmedTrial(Object value, Encoding encoding) {
        Trial trial = trial(value, encoding);
        for (int i = 0; i < CONFIRMATIONS && trial.findings.stream().anyMatch(Finding::ofContents); i++) {
            Trial again = trial(value, encoding);
            if (!again.readable) {
                return again;
            }
            List<String> moving = Arrays.equals(trial.bytes, again.bytes)
                    ? List.of()
                    : Comparison.differences(trial.copy, again.copy, type, layouts).stream()
                            .map(Finding::path)
                            .toList();
            trial.conclusive &= again.conclusive;
            trial.conclusive &= !trial.findings.removeIf(finding -> finding.ofContents()
                    && (!again.findings.contains(finding) || moving.stream().anyMatch(finding.path()::startsWith)));
        }
        if (!trial.conclusive && trial.copy != null) {
            // The copy stands still, and shows at least what changes at each round trip.
            trial.findings.addAll(trial(trial.copy, encoding).findings);
        }
        return trial;
    }

    private Trial trial(Object value, Encoding encoding) {
        Trial trial = new Trial(encoding, mappers.write(value, type, encoding));
        try {
            readBack(trial);
        } catch (JsonFailure failure) {
            trial.readable = false;
            trial.findings.add(mappers.describe(failure, type));
            return trial;
        }
        try {
            trial.findings.addAll(Comparison.differences(value, trial.copy, type, layouts));
        } catch (RuntimeException changedMeanwhile) {
            trial.conclusive = false;
        }
        return trial;
    }

    private void readBack(Trial trial) {
        try {
            trial.copy = mappers.read(trial.bytes, type, true).value();
        } catch (JsonFailure inexact) {
            trial.exact = false;
            trial.copy = mappers.read(trial.bytes, type, false).value();
        }
    }
}
