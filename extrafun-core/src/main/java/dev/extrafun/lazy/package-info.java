/** Values that load on first use. */
@NullMarked
package dev.extrafun.lazy;

import org.jspecify.annotations.NullMarked;
