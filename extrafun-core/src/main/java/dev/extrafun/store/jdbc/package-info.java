/** A store in PostgreSQL, MariaDB or H2. */
@NullMarked
package dev.extrafun.store.jdbc;

import org.jspecify.annotations.NullMarked;
