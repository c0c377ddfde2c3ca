/** Function types and the helpers that combine them. */
@NullMarked
package dev.extrafun.function;

import org.jspecify.annotations.NullMarked;
