/** Stored values as JSON, on Jackson 2 or 3. These types are public only to cross packages, and may change in any release. */
@NullMarked
package dev.extrafun.internal.json;

import org.jspecify.annotations.NullMarked;
