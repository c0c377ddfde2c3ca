/** A store on the heap, for tests. */
@NullMarked
package dev.extrafun.store.memory;

import org.jspecify.annotations.NullMarked;
