package dev.extrafun.internal.json;

import java.util.List;

/** A value in its stored form, and the places where it will not come back as it is. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record Encoded(byte[] bytes, List<Finding> findings) {}
