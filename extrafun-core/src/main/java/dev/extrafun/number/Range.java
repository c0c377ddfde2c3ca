package dev.extrafun.number;

import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Evenly spaced doubles, as an immutable list that stores none of them.
 *
 * <p>Each argument is read as the decimal of up to 15 digits, or the simple fraction, that it was rounded from. Every
 * element is then the double nearest to {@code start + index * step}: from 0 by 0.1, index 3 is 0.3, not
 * 0.30000000000000004. Zero is always positive zero.
 *
 * <p>An argument that is not finite, and a range of more than {@link Integer#MAX_VALUE} elements, is an
 * {@link IllegalArgumentException}.
 */
public final class Range extends AbstractList<Double> implements RandomAccess {

    /** The most that rounding can take from an end computed as {@code start + n * step}, in units of its last place. */
    private static final int ULPS_OF_A_COMPUTED_END = 4;

    /** Where doubles are so sparse that rounding is more than this part of a step, it excuses no gap. */
    private static final double MAX_GAP_IN_STEPS = 0.01;

    private final Progression values;
    private final int size;
    private final double last;

    private Range(Progression values, int size) {
        this(values, size, values.at(Math.max(0, size - 1)));
    }

    private Range(Progression values, int size, double last) {
        this.values = values;
        this.size = size;
        this.last = last;
    }

    /**
     * From {@code start} to {@code stop}, included if a step lands on it. Empty if the step leads away from it.
     *
     * <p>A step that passes {@code stop} only by a rounding error lands on it too, and {@code stop} itself is then the last
     * element: from 0 to {@code 3 * 0.3}, which is 0.8999999999999999, by 0.3 there are four.
     */
    public static Range closed(double start, double stop, double step) {
        return until(start, stop, step, true);
    }

    /** As {@link #closed}, but never with {@code stop}. */
    public static Range halfOpen(double start, double stop, double step) {
        return until(start, stop, step, false);
    }

    /** {@code length} elements, of which the first is {@code start} and the last is {@code stop}. */
    public static Range ofLength(double start, double stop, int length) {
        checkLength(length);
        BigFraction first = meant("start", start);
        BigFraction span = meant("stop", stop).subtract(first);
        if (length == 1 && start != stop) {
            throw new IllegalArgumentException(
                    "One element cannot be both " + start + " and " + stop + "; use a length of 2 or more");
        }
        return new Range(new Progression(first, span.divide(Math.max(1, length - 1))), length);
    }

    /** {@code length} elements from {@code start}, {@code step} apart. */
    public static Range ofStep(double start, double step, int length) {
        checkLength(length);
        Progression values = new Progression(meant("start", start), meant("step", step));
        if (length > 0 && Double.isInfinite(values.at(length - 1))) {
            throw new IllegalArgumentException(
                    length + " elements from " + start + " by " + step + " overflow a double; use fewer");
        }
        return new Range(values, length);
    }

    private static Range until(double start, double stop, double step, boolean inclusive) {
        checkFinite("stop", stop);
        if (step == 0) {
            throw new IllegalArgumentException("A step of zero never reaches " + stop + "; use another, or ofStep");
        }
        Progression values = new Progression(meant("start", start), meant("step", step));
        DoublePredicate reached = x -> step > 0 ? x >= stop : x <= stop;
        int before = firstIndex(values::at, Integer.MAX_VALUE, reached);
        double next = values.at(before);
        double roundingError = Math.min(
                ULPS_OF_A_COMPUTED_END * Math.ulp(Math.max(Math.abs(start), Math.abs(stop))),
                MAX_GAP_IN_STEPS * Math.abs(step));
        boolean withStop = inclusive && (next == stop || (before > 0 && Math.abs(next - stop) <= roundingError));
        if (before == Integer.MAX_VALUE && (withStop || !reached.test(next))) {
            throw new IllegalArgumentException("From " + start + " to " + stop + " by " + step + " is more than "
                    + Integer.MAX_VALUE + " elements; use a larger step");
        }
        // Adding zero turns a negative zero positive.
        return withStop ? new Range(values, before + 1, stop + 0.0) : new Range(values, before);
    }

    /** The first index below the limit from which on the test holds, or the limit. */
    private static int firstIndex(IntToDoubleFunction element, int limit, DoublePredicate test) {
        int low = 0;
        int high = limit;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (test.test(element.applyAsDouble(middle))) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private static BigFraction meant(String name, double value) {
        checkFinite(name, value);
        return Progression.meantBy(value);
    }

    private static void checkFinite(String name, double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("The " + name + " of a range is " + value + "; use a finite number");
        }
    }

    private static void checkLength(int length) {
        if (length < 0) {
            throw new IllegalArgumentException("The length of a range is " + length + "; use zero or more");
        }
    }

    /** The distance from one element to the next. */
    public double step() {
        return values.step();
    }

    /** As {@link #get}, without the box. */
    public double getDouble(int index) {
        return Objects.checkIndex(index, size) == size - 1 ? last : values.at(index);
    }

    /** The elements, without boxes; {@code toArray()} stores them. */
    public DoubleStream doubleStream() {
        return IntStream.range(0, size).mapToDouble(this::getDouble);
    }

    @Override
    public Double get(int index) {
        return getDouble(index);
    }

    @Override
    public int size() {
        return size;
    }

    /** Whether exactly this {@code Double} is an element, found in logarithmic time. */
    @Override
    public boolean contains(@Nullable Object element) {
        return indexOf(element) >= 0;
    }

    /** The first index of exactly this {@code Double}, or -1, found in logarithmic time. */
    @Override
    public int indexOf(@Nullable Object element) {
        return element instanceof Double x ? ifHolds(search(x, true), x) : -1;
    }

    /** The last index of exactly this {@code Double}, or -1, found in logarithmic time. */
    @Override
    public int lastIndexOf(@Nullable Object element) {
        return element instanceof Double x ? ifHolds(search(x, false) - 1, x) : -1;
    }

    /** The first index whose element is past {@code x}, or perhaps equal to it. */
    private int search(double x, boolean orEqual) {
        boolean ascending = size == 0 || values.at(0) <= last;
        return firstIndex(this::getDouble, size, value -> value == x ? orEqual : (value > x) == ascending);
    }

    private int ifHolds(int index, Double x) {
        return index >= 0 && index < size && get(index).equals(x) ? index : -1;
    }

    /** The first element, the step and the last element, such as {@code 0.0:0.001:2.449}; {@code []} if empty. */
    @Override
    public String toString() {
        return size == 0 ? "[]" : values.at(0) + ":" + step() + ":" + last;
    }
}
