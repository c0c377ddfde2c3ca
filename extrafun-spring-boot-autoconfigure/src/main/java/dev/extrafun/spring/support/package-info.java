/** What the features' auto-configurations share. These types are public only to cross packages: applications have no use for them, and they may change in any release. */
@NullMarked
package dev.extrafun.spring.support;

import org.jspecify.annotations.NullMarked;
