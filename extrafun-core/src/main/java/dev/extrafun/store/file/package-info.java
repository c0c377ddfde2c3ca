/** A store in a directory, for the processes of one host. */
@NullMarked
package dev.extrafun.store.file;

import org.jspecify.annotations.NullMarked;
