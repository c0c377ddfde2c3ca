/** Task runners as beans, and the advice behind {@link dev.extrafun.task.WithTimeout}. */
@NullMarked
package dev.extrafun.spring.task;

import org.jspecify.annotations.NullMarked;
