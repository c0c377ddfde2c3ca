package dev.extrafun.store.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.extrafun.store.StoreException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The table {@code extrafun_<feature>}, defined by the files {@code <feature>-<dialect>.sql}. */
final class Table {

    private static final Set<String> MISSING_TABLE_STATES = Set.of("42P01", "42S02", "42S03", "42S04");

    private final Database database;
    private final String feature;
    private final String name;
    private volatile boolean found;

    Table(Database database, String feature) {
        this.database = database;
        this.feature = feature;
        this.name = "extrafun_" + feature;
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

    private boolean exists(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("SELECT 1 FROM " + name + " WHERE 1 = 0");
            return true;
        } catch (SQLException e) {
            if (MISSING_TABLE_STATES.contains(String.valueOf(e.getSQLState()))) {
                return false;
            }
            throw e;
        }
    }

    private boolean create(Connection connection) throws SQLException {
        String file = database.dialect(connection).schemaFile(feature);
        if (!database.mayCreateTables(connection)) {
            throw new StoreException(
                    "The table " + name + " does not exist.",
                    "Create it with the script " + file + " from the extrafun-core jar, or set"
                            + " extrafun.store.jdbc.initialize-schema=always.",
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

    private static List<String> statements(String file) {
        try (InputStream in = Objects.requireNonNull(Table.class.getResourceAsStream("/" + file), file)) {
            String script = new String(in.readAllBytes(), UTF_8).replaceAll("--.*", "");
            return Arrays.stream(script.split(";"))
                    .filter(sql -> !sql.isBlank())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + file, e);
        }
    }
}
