/** What core's features share. These types are public only to cross packages, and may change in any release. */
@NullMarked
package dev.extrafun.internal;

import org.jspecify.annotations.NullMarked;
