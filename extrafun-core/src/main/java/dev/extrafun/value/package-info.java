/** Small value types. */
@NullMarked
package dev.extrafun.value;

import org.jspecify.annotations.NullMarked;
