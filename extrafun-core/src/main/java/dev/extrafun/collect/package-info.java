/** Helpers for lists and other sequences, and a map for few entries. */
@NullMarked
package dev.extrafun.collect;

import org.jspecify.annotations.NullMarked;
