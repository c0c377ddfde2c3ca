package dev.extrafun.internal.json;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value that was read, and the places where it is not what was stored. */
public record Decoded(@Nullable Object value, List<Finding> findings) {}
