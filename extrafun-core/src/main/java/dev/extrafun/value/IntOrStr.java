package dev.extrafun.value;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** A whole number or a string, such as a column given by position or by name. 1 and "1" are not equal. */
public sealed interface IntOrStr {

    /** The number case. */
    static IntOrStr of(long value) {
        return new Int(value);
    }

    /** The string case. The text is not parsed. */
    static IntOrStr of(String value) {
        return new Str(value);
    }

    /** The result of the function for this case. */
    default <R extends @Nullable Object> R match(
            LongFunction<? extends R> ifInt, Function<? super String, ? extends R> ifStr) {
        requireNonNull(ifInt, "ifInt");
        requireNonNull(ifStr, "ifStr");
        return this instanceof Int number ? ifInt.apply(number.value()) : ifStr.apply(((Str) this).value());
    }

    /** A whole number. */
    record Int(long value) implements IntOrStr {}

    /** A string. */
    record Str(String value) implements IntOrStr {

        /** Refuses null. */
        public Str {
            requireNonNull(value, "value");
        }
    }
}
