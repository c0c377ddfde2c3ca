package dev.extrafun.number;

import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.DoublePredicate;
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

    private final Progression values;
    private final int size;

    private Range(Progression values, int size) {
        this.values = values;
        this.size = size;
    }

    /** From {@code start} to {@code stop}, included if a step lands on it. Empty if the step leads away from it. */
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
        int before = firstIndex(values, Integer.MAX_VALUE, reached);
        double next = values.at(before);
        boolean withStop = inclusive && next == stop;
        if (before == Integer.MAX_VALUE && (withStop || !reached.test(next))) {
            throw new IllegalArgumentException("From " + start + " to " + stop + " by " + step + " is more than "
                    + Integer.MAX_VALUE + " elements; use a larger step");
        }
        return new Range(values, withStop ? before + 1 : before);
    }

    /** The first index below the limit from which on the test holds, or the limit. */
    private static int firstIndex(Progression values, int limit, DoublePredicate test) {
        int low = 0;
        int high = limit;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (test.test(values.at(middle))) {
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
        return values.at(Objects.checkIndex(index, size));
    }

    /** The elements, without boxes; {@code toArray()} stores them. */
    public DoubleStream doubleStream() {
        return IntStream.range(0, size).mapToDouble(values::at);
    }

    @Override
    public Double get(int index) {
        return getDouble(index);
    }

    @Override
    public int size() {
        return size;
    }

    /** Takes logarithmic time. */
    @Override
    public boolean contains(@Nullable Object element) {
        return indexOf(element) >= 0;
    }

    /** Takes logarithmic time. */
    @Override
    public int indexOf(@Nullable Object element) {
        return element instanceof Double x ? ifHolds(search(x, true), x) : -1;
    }

    /** Takes logarithmic time. */
    @Override
    public int lastIndexOf(@Nullable Object element) {
        return element instanceof Double x ? ifHolds(search(x, false) - 1, x) : -1;
    }

    /** The first index whose element is past {@code x}, or perhaps equal to it. */
    private int search(double x, boolean orEqual) {
        boolean ascending = size == 0 || values.at(0) <= values.at(size - 1);
        return firstIndex(values, size, value -> value == x ? orEqual : (value > x) == ascending);
    }

    private int ifHolds(int index, Double x) {
        return index >= 0 && index < size && get(index).equals(x) ? index : -1;
    }

    /** The first element, the step and the last element, such as {@code 0.0:0.001:2.449}; {@code []} if empty. */
    @Override
    public String toString() {
        return size == 0 ? "[]" : values.at(0) + ":" + step() + ":" + values.at(size - 1);
    }
}
