package dev.extrafun.internal.json;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What differs between Jackson 2 and 3, which have the same shape but share no types beyond the annotations. */
interface Jackson {

    int MAX_DEPTH = 500;

    /** Writes all the fields of a subclass also at the root, where Jackson would silently keep to the declared type. */
    void write(@Nullable Object value, Type type, OutputStream out) throws IOException;

    @Nullable
    Object read(byte[] json, Type type, boolean exactly) throws IOException;

    /** Hands over Jackson's plan for reading a type, which is valid during the call. */
    void inspect(Type type, Consumer<ReadPlan> inspector) throws IOException;

    /** Returns a failure's message without the location and path that Jackson appends: they hold map keys. */
    @Nullable
    String reason(Exception failure);

    static boolean isPresent(String className) {
        try {
            Class.forName(className, false, Jackson.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
