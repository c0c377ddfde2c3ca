/** Chooses and connects the store of durable once and stored state. */
@NullMarked
package dev.extrafun.spring.store;

import org.jspecify.annotations.NullMarked;
