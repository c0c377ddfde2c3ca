/** Failures and resources, handled in expressions. */
@NullMarked
package dev.extrafun.control;

import org.jspecify.annotations.NullMarked;
