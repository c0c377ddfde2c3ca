/** Copies of records and objects with some fields changed. */
@NullMarked
package dev.extrafun.copy;

import org.jspecify.annotations.NullMarked;
