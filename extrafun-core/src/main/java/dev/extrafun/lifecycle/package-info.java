/** Verbs that an object can opt in to: cancel, clear, init, update and use. */
@NullMarked
package dev.extrafun.lifecycle;

import org.jspecify.annotations.NullMarked;
