/** Code that runs once: per application or per key, in memory or across restarts and nodes. */
@NullMarked
package dev.extrafun.once;

import org.jspecify.annotations.NullMarked;
