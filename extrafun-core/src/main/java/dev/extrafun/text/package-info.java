/** Case conversion and readable forms of values. */
@NullMarked
package dev.extrafun.text;

import org.jspecify.annotations.NullMarked;
