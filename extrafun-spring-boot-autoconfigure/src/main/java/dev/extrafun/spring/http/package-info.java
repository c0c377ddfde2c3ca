/** Makes a cancel or an expiry end the HTTP call that the work is waiting on, and close its connection. */
@NullMarked
package dev.extrafun.spring.http;

import org.jspecify.annotations.NullMarked;
