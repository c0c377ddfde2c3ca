/** What the auto-configurations share. These types are public only to cross packages, and may change in any release. */
@NullMarked
package dev.extrafun.spring.internal;

import org.jspecify.annotations.NullMarked;
