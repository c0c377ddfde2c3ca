/**
 * Follows each Spring transaction from its beginning to its end, for timeouts and for once. It is no API, and may change
 * in any release.
 */
@NullMarked
package dev.extrafun.spring.internal.transaction;

import org.jspecify.annotations.NullMarked;
