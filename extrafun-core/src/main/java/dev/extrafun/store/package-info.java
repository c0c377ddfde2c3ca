/** Where durable once and stored state keep their data, and how values become JSON. */
@NullMarked
package dev.extrafun.store;

import org.jspecify.annotations.NullMarked;
