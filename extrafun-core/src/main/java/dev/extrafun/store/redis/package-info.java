/** A store in Redis. */
@NullMarked
package dev.extrafun.store.redis;

import org.jspecify.annotations.NullMarked;
