/** Publishes {@link dev.extrafun.lazy.OptionalLoader} methods as lazy values. */
@NullMarked
package dev.extrafun.spring.lazy;

import org.jspecify.annotations.NullMarked;
