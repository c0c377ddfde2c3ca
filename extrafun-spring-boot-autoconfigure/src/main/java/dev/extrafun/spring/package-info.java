/** Spring Boot auto-configuration of extrafun, and the helpers that need Spring or Logback. */
@NullMarked
package dev.extrafun.spring;

import org.jspecify.annotations.NullMarked;
