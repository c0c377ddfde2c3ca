/** Brings {@code @Once} and the {@code OnceRunner} bean to Spring Boot. */
@NullMarked
package dev.extrafun.spring.once;

import org.jspecify.annotations.NullMarked;
