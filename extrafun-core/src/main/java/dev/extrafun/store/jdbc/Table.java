package dev.extrafun.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.extrafun.store.StoreException;
import dev.extrafun.store.jdbc.internal.TablePrefix;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** The table {@code <prefix><feature>}, defined by the files {@code <feature>-<dialect>.sql}. */
final class Table {

    /** The last is H2's for a missing schema. */
    private static final Set<String> MISSING_TABLE_STATES = Set.of("42P01", "42S02", "42S03", "42S04", "90079");

    private static final int MYSQL_UNKNOWN_DATABASE = 1049;

    /** The name for statements, with its schema if the prefix has one. */
    final String name;

    private final Database database;
    private final TablePrefix prefix;
    private final String feature;
    private volatile boolean found;

    Table(Database database, TablePrefix prefix, String feature) {
        this.database = database;
        this.prefix = prefix;
        this.feature = feature;
        this.name = prefix.text() + feature;
    }

    /** Makes sure that the table exists, creating it if that is allowed. Costs nothing once it has succeeded. */
    void require() {
        if (!found) {
            found = database.run("prepare the table " + name, connection -> exists(connection) || create(connection));
        }
    }

    /** Whether the table is there, without creating it. Costs nothing once it has been found. */
    boolean exists() {
        if (!found && database.<Boolean>run("look for the table " + name, this::exists)) {
            found = true;
        }
        return found;
    }

    /** Whether the table is there, asked on the connection of a transaction, which a missing table does not spoil. */
    boolean existsIn(Connection transaction) throws SQLException {
        if (!found) {
            Savepoint savepoint = transaction.setSavepoint();
            if (exists(transaction)) {
                found = true;
            } else {
                transaction.rollback(savepoint);
            }
            transaction.releaseSavepoint(savepoint);
        }
        return found;
    }

    private boolean exists(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("SELECT 1 FROM " + name + " WHERE 1 = 0");
            return true;
        } catch (SQLException e) {
            if (MISSING_TABLE_STATES.contains(String.valueOf(e.getSQLState()))
                    || e.getErrorCode() == MYSQL_UNKNOWN_DATABASE) {
                return false;
            }
            throw e;
        }
    }

    private boolean create(Connection connection) throws SQLException {
        String file = database.dialect(connection).schemaFile(feature);
        if (!database.mayCreateTables(connection)) {
            String renaming = prefix.text().equals(TablePrefix.DEFAULT) ? "" : " changed to that table name,";
            throw new StoreException(
                    "The table " + name + " does not exist.",
                    "Create it with the script " + file + " from the extrafun-core jar," + renaming
                            + " or set extrafun.store.jdbc.initialize-schema=always.",
                    null);
        }
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements(file)) {
                try {
                    statement.execute(sql);
                } catch (SQLException raceWithAnotherNode) {
                    // IF NOT EXISTS does not see a creation that is under way; by now that one has committed.
                    statement.execute(sql);
                }
            }
        }
        return true;
    }

    private List<String> statements(String file) {
        try (InputStream in = Objects.requireNonNull(Table.class.getResourceAsStream("/" + file), file)) {
            String script = new String(in.readAllBytes(), UTF_8).replaceAll("--.*", "");
            return Arrays.stream(withPrefix(script).split(";"))
                    .filter(sql -> !sql.isBlank())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + file, e);
        }
    }

    /** Renames the table, and its indexes, whose names go on after that of the table. */
    private String withPrefix(String script) {
        return Pattern.compile(TablePrefix.DEFAULT + feature + "(\\w*)")
                .matcher(script)
                .replaceAll(match -> match.group(1).isEmpty() ? name : prefix.withoutSchema() + feature + "$1");
    }
}
