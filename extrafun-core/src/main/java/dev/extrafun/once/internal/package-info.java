/** What once shares with its Spring adapter. These types are public only to cross packages, and may change in any release. */
@NullMarked
package dev.extrafun.once.internal;

import org.jspecify.annotations.NullMarked;
