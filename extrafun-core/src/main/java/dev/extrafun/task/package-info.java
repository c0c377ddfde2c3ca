/** Timeouts and cancellation that stop the work. */
@NullMarked
package dev.extrafun.task;

import org.jspecify.annotations.NullMarked;
