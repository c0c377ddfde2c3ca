/** The stored forms of Spring's own classes. These types are public only to be found by core, and may change in any release. */
@NullMarked
package dev.extrafun.spring.internal.json;

import org.jspecify.annotations.NullMarked;
