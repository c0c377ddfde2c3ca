/** Number types that the JDK lacks, exact conversions between them, strict parsers and tools for binary floats. */
@NullMarked
package dev.extrafun.number;

import org.jspecify.annotations.NullMarked;
