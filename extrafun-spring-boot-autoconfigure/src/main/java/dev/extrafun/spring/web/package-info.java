/** For Spring MVC: {@link dev.extrafun.spring.web.Idempotent} endpoints, and problem details for our exceptions. */
@NullMarked
package dev.extrafun.spring.web;

import org.jspecify.annotations.NullMarked;
