/** What the stores share with the rest of extrafun. Public only to cross packages, and not for applications. */
@NullMarked
package dev.extrafun.store.internal;

import org.jspecify.annotations.NullMarked;
