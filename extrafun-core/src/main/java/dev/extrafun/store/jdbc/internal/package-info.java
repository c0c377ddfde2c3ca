/** What the JDBC store shares with the Spring module. Not for applications: it may change in any release. */
@NullMarked
package dev.extrafun.store.jdbc.internal;

import org.jspecify.annotations.NullMarked;
