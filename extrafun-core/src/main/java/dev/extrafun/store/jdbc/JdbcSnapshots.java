package dev.extrafun.store.jdbc;

import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.StoredSnapshot;
import dev.extrafun.store.jdbc.internal.TablePrefix;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A state's current snapshot and its predecessor share a row, so that one statement compares and replaces. */
final class JdbcSnapshots implements SnapshotStore {

    private static final String CURRENT = "current";
    private static final String KEPT_PREFIX = "kept-";

    private static final String OF_INSTANCE = " WHERE namespace = ? AND instance_name = ?";
    private static final String OF_STATE = OF_INSTANCE + " AND state_name = ?";
    private static final String OF_SLOT = OF_STATE + " AND slot = ?";

    /** A duplicate key, and what isolation stricter than read committed makes of a lost race. */
    private static final Set<String> LOST_RACE_STATES = Set.of("23505", "23000", "40001");

    private interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Database database;
    private final Table table;
    private final String namespace;
    private final String intoNewRow;

    JdbcSnapshots(Database database, String namespace, TablePrefix prefix) {
        this.database = database;
        this.table = new Table(database, prefix, "snapshot");
        this.namespace = namespace;
        this.intoNewRow = " INTO " + table.name
                + " (tag, content, namespace, instance_name, state_name, slot) VALUES (?, ?, ?, ?, ?, ?)";
    }

    @Override
    public Optional<StoredSnapshot> current(SnapshotId id) {
        return query(
                        "SELECT tag, content FROM " + table.name + OF_SLOT,
                        key(id, CURRENT),
                        row -> new StoredSnapshot(row.getString(1), row.getBytes(2)))
                .stream()
                .findFirst();
    }

    @Override
    public Optional<byte[]> previous(SnapshotId id) {
        String sql = "SELECT previous_content FROM " + table.name + OF_SLOT + " AND previous_content IS NOT NULL";
        return query(sql, key(id, CURRENT), row -> row.getBytes(1)).stream().findFirst();
    }

    @Override
    public boolean replace(SnapshotId id, @Nullable String expectedTag, StoredSnapshot next) {
        if (expectedTag == null) {
            return swap("INSERT" + intoNewRow, next, key(id, CURRENT));
        }
        // MariaDB and MySQL assign from left to right, so previous_content must come before content.
        return update("previous_content = content, tag = ?, content = ?", id, expectedTag, next);
    }

    @Override
    public boolean repair(SnapshotId id, String expectedTag, StoredSnapshot next) {
        return update("tag = ?, content = ?", id, expectedTag, next);
    }

    @Override
    public void keep(SnapshotId id, String label, byte[] content) {
        table.require();
        String sql = switch (database.dialect()) {
            case POSTGRESQL ->
                "INSERT" + intoNewRow + " ON CONFLICT (namespace, instance_name, state_name, slot)"
                        + " DO UPDATE SET tag = EXCLUDED.tag, content = EXCLUDED.content";
            case MARIADB, MYSQL ->
                "INSERT" + intoNewRow + " ON DUPLICATE KEY UPDATE tag = VALUES(tag), content = VALUES(content)";
            case H2 -> "MERGE" + intoNewRow;
        };
        List<String> key = key(id, KEPT_PREFIX + StoreNames.portable(label));
        database.run(
                "set a snapshot aside",
                content.length,
                connection -> write(connection, sql, StoredSnapshot.of(content), key));
    }

    @Override
    public Map<String, byte[]> kept(SnapshotId id) {
        return query(
                        "SELECT slot, content FROM " + table.name + OF_STATE + " AND slot LIKE ?",
                        key(id, KEPT_PREFIX + "%"),
                        row -> Map.entry(row.getString(1).substring(KEPT_PREFIX.length()), row.getBytes(2)))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    @Override
    public Set<String> names(String instance) {
        return Set.copyOf(query(
                "SELECT state_name FROM " + table.name + OF_INSTANCE + " AND slot = ?",
                List.of(namespace, StoreNames.portable(instance), CURRENT),
                row -> row.getString(1)));
    }

    @Override
    public String locate(SnapshotId id) {
        return "the rows of " + table.name
                + " where namespace = '%s' and instance_name = '%s' and state_name = '%s'".formatted(key(id).toArray());
    }

    private boolean update(String assignments, SnapshotId id, String expectedTag, StoredSnapshot next) {
        String sql = "UPDATE " + table.name + " SET " + assignments + OF_SLOT + " AND tag = ?";
        return swap(sql, next, key(id, CURRENT, expectedTag));
    }

    private boolean swap(String sql, StoredSnapshot next, List<String> conditions) {
        table.require();
        return database.run("write a snapshot", next.content().length, connection -> {
            try {
                return write(connection, sql, next, conditions);
            } catch (SQLException e) {
                if (LOST_RACE_STATES.contains(String.valueOf(e.getSQLState()))) {
                    return false;
                }
                throw e;
            }
        });
    }

    private boolean write(Connection connection, String sql, StoredSnapshot snapshot, List<String> conditions)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setString(1, snapshot.tag());
            statement.setBytes(2, snapshot.content());
            bind(statement, 3, conditions);
            boolean changed = statement.executeUpdate() > 0;
            database.flush(connection);
            return changed;
        }
    }

    private <T> List<T> query(String sql, List<String> conditions, RowReader<T> reader) {
        table.require();
        return database.run("read snapshots", connection -> {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                bind(statement, 1, conditions);
                try (ResultSet rows = statement.executeQuery()) {
                    List<T> found = new ArrayList<>();
                    while (rows.next()) {
                        found.add(reader.read(rows));
                    }
                    return found;
                }
            }
        });
    }

    private static void bind(PreparedStatement statement, int firstIndex, List<String> values) throws SQLException {
        for (int i = 0; i < values.size(); i++) {
            statement.setString(firstIndex + i, values.get(i));
        }
    }

    private List<String> key(SnapshotId id, String... more) {
        List<String> key =
                new ArrayList<>(List.of(namespace, StoreNames.portable(id.instance()), StoreNames.portable(id.name())));
        key.addAll(List.of(more));
        return key;
    }
}
