/** Makes a stop reach the JDBC statement that is executing. It is no API, and may change in any release. */
@NullMarked
package dev.extrafun.spring.internal.jdbc;

import org.jspecify.annotations.NullMarked;
