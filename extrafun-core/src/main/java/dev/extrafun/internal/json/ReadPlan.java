package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How Jackson would read one type at one place in a value. */
interface ReadPlan {

    enum Kind {
        /** Read by a deserializer that the user wrote, which is trusted. */
        CUSTOM,
        /** A scalar or container that Jackson knows. */
        BUILT_IN,
        /** Built from its properties. */
        BEAN,
        /** Abstract, unsupported, or without a usable constructor. */
        NOT_INSTANTIABLE
    }

    /** Returns the type with its arguments; it implements equals. */
    Type type();

    Class<?> rawClass();

    Kind kind();

    /** Returns how the JSON says which subtype it holds, or null if it does not. */
    JsonTypeInfo.@Nullable Id typeIds();

    /** Returns the concrete subtypes if there are type ids, and otherwise the properties or elements, by path step. */
    Map<String, ReadPlan> parts() throws IOException;
}
