package dev.extrafun.collect;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An option for a search by {@link Sequences#indexOf}, {@link Sequences#insertBefore} or {@link Sequences#insertAfter}.
 * Options combine in any order, each at most once: {@code indexOf(users, "ada", by(User::name), startingAt(2))}.
 *
 * @param <T> the list's elements
 */
public final class Match<T extends @Nullable Object> {

    private enum Kind {
        MAPPER,
        OFFSET,
        IDENTITY
    }

    private final Kind kind;
    private final Function<? super T, ?> mapper;
    private final int offset;

    private Match(Kind kind, Function<? super T, ?> mapper, int offset) {
        this.kind = kind;
        this.mapper = mapper;
        this.offset = offset;
    }

    /** Compares what {@code mapper} makes of each element. The value that is sought is not mapped. */
    public static <T extends @Nullable Object> Match<T> by(Function<? super T, ?> mapper) {
        return new Match<>(Kind.MAPPER, requireNonNull(mapper, "mapper"), 0);
    }

    /**
     * Skips the first {@code offset} elements. Indexes still count from the start of the list, and an offset past its end
     * finds nothing.
     *
     * @throws IllegalArgumentException if {@code offset} is negative
     */
    public static <T extends @Nullable Object> Match<T> startingAt(int offset) {
        if (offset < 0) {
            throw new IllegalArgumentException("offset must be 0 or more, not " + offset);
        }
        return new Match<>(Kind.OFFSET, Function.identity(), offset);
    }

    /** Compares with {@code ==} instead of {@code equals}. Equal boxed numbers need not be the same object. */
    public static <T extends @Nullable Object> Match<T> byIdentity() {
        return new Match<>(Kind.IDENTITY, Function.identity(), 0);
    }

    static <T extends @Nullable Object> int indexOf(List<T> list, @Nullable Object sought, List<Match<T>> options) {
        Set<Kind> given = EnumSet.noneOf(Kind.class);
        Function<? super T, ?> mapper = Function.identity();
        int offset = 0;
        for (Match<T> option : options) {
            if (!given.add(requireNonNull(option, "options contains null").kind)) {
                throw new IllegalArgumentException("options may have each of by, startingAt and byIdentity only once");
            }
            mapper = option.kind == Kind.MAPPER ? option.mapper : mapper;
            offset += option.offset;
        }
        boolean identity = given.contains(Kind.IDENTITY);
        for (ListIterator<T> cursor = list.listIterator(Math.min(offset, list.size())); cursor.hasNext(); ) {
            Object candidate = mapper.apply(cursor.next());
            if (identity ? candidate == sought : Objects.equals(sought, candidate)) {
                return cursor.previousIndex();
            }
        }
        return -1;
    }
}
