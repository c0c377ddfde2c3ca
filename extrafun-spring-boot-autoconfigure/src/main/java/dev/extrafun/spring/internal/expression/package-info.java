/** The SpEL in our annotations. These types are public only to cross packages, and may change in any release. */
@NullMarked
package dev.extrafun.spring.internal.expression;

import org.jspecify.annotations.NullMarked;
