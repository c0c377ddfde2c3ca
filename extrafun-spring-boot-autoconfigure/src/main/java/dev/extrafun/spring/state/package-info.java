/** Restores and stores the state of beans, and applies the lifecycle verbs to them. */
@NullMarked
package dev.extrafun.spring.state;

import org.jspecify.annotations.NullMarked;
