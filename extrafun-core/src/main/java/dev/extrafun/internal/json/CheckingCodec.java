package dev.extrafun.internal.json;

import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the built-in codec can tell beyond the public interface. Each method does what its counterpart there does, with the
 * same exceptions. A codec of the user's own is trusted.
 */
public interface CheckingCodec {

    /** Requires that a type can be rebuilt, and returns what the type alone shows will not come back. */
    List<Finding> checkType(Type type);

    /** Writes a value that is read as the same type. */
    Encoded encodeChecked(@Nullable Object value, Type type);

    /** Writes a value that is never read, or as another type, so that a copy of its own type would prove nothing. */
    byte[] encodeUnchecked(Object value, Type type);

    /** Reads a value exactly. */
    Decoded decodeChecked(byte[] stored, Type type);
}
