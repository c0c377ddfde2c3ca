/** Measurements of extrafun beside its peers. docs/performance.md has the method and the figures. */
@NullMarked
package dev.extrafun.benchmarks;

import org.jspecify.annotations.NullMarked;
