/** State that survives a restart. */
@NullMarked
package dev.extrafun.state;

import org.jspecify.annotations.NullMarked;
