package dev.extrafun.value;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A {@link Symbol} or a string. The two are not equal, even with the same text. */
public sealed interface SymOrStr {

    /** The symbol case. */
    static SymOrStr of(Symbol value) {
        return new Sym(value);
    }

    /** The string case. */
    static SymOrStr of(String value) {
        return new Str(value);
    }

    /** The string, or the symbol's text. */
    default String text() {
        return match(Symbol::text, text -> text);
    }

    /** The result of the function for this case. */
    default <R extends @Nullable Object> R match(
            Function<? super Symbol, ? extends R> ifSym, Function<? super String, ? extends R> ifStr) {
        requireNonNull(ifSym, "ifSym");
        requireNonNull(ifStr, "ifStr");
        return this instanceof Sym symbol ? ifSym.apply(symbol.value()) : ifStr.apply(((Str) this).value());
    }

    /** A symbol. */
    record Sym(Symbol value) implements SymOrStr {

        /** Refuses null. */
        public Sym {
            requireNonNull(value, "value");
        }
    }

    /** A string. */
    record Str(String value) implements SymOrStr {

        /** Refuses null. */
        public Str {
            requireNonNull(value, "value");
        }
    }
}
