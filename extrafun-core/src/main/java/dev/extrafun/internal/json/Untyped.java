package dev.extrafun.internal.json;

/**
 * A value in a {@link StandIn} that its library declares as {@code Object}. Lists, maps, strings, numbers and the types
 * with a text form come back as they were. Any other class comes back as a map, which is reported.
 */
public record Untyped(Object value) {}
