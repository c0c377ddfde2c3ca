package dev.extrafun.number;

/**
 * The two ends of a type's range, both inclusive.
 *
 * @param <T> the type
 * @param min the lower end
 * @param max the upper end
 */
public record MinMax<T extends Number>(T min, T max) {}
