/** A random generator that reproduces the seeded streams of Julia 0.6. */
@NullMarked
package dev.extrafun.random;

import org.jspecify.annotations.NullMarked;
