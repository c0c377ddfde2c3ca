package dev.extrafun.store.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A statement whose parameters are written {@code :name}, so that one value can be used in several places. */
final class NamedSql {

    private static final Pattern PARAMETER = Pattern.compile("(?<![:\\w]):([a-z]+)");

    /** What a parameter is bound to when it has no value. */
    enum Null {
        TEXT(Types.VARCHAR),
        NUMBER(Types.BIGINT);

        private final int type;

        Null(int type) {
            this.type = type;
        }
    }

    interface RowsReader<T> {
        T read(ResultSet rows) throws SQLException;
    }

    interface ResultsReader<T> {
        T read(PreparedStatement executed) throws SQLException;
    }

    private final String sql;
    private final List<String> names;

    NamedSql(String text) {
        this.sql = PARAMETER.matcher(text).replaceAll("?");
        this.names =
                PARAMETER.matcher(text).results().map(match -> match.group(1)).toList();
    }

    /** Returns {@code values} with one more parameter. */
    static Function<String, Object> with(Function<String, Object> values, String parameter, Object value) {
        return asked -> asked.equals(parameter) ? value : values.apply(asked);
    }

    int update(Connection connection, Function<String, Object> values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            return statement.executeUpdate();
        }
    }

    <T> T query(Connection connection, Function<String, Object> values, RowsReader<T> reader) throws SQLException {
        return query(connection, values, 0, reader);
    }

    @Nullable
    ClaimRow row(Connection connection, Function<String, Object> values) throws SQLException {
        return row(connection, values, 0);
    }

    /** For several statements sent together, of which the first {@code skipped} have results of no interest. */
    @Nullable
    ClaimRow row(Connection connection, Function<String, Object> values, int skipped) throws SQLException {
        return query(connection, values, skipped, rows -> Optional.ofNullable(ClaimRow.read(rows)))
                .orElse(null);
    }

    private <T> T query(Connection connection, Function<String, Object> values, int skipped, RowsReader<T> reader)
            throws SQLException {
        return execute(connection, values, statement -> {
            for (int i = 0; i < skipped; i++) {
                statement.getMoreResults();
            }
            try (ResultSet rows = statement.getResultSet()) {
                return reader.read(rows);
            }
        });
    }

    <T> T execute(Connection connection, Function<String, Object> values, ResultsReader<T> reader) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            statement.execute();
            return reader.read(statement);
        }
    }

    private void bind(PreparedStatement statement, Function<String, Object> values) throws SQLException {
        for (int i = 0; i < names.size(); i++) {
            Object value = values.apply(names.get(i));
            if (value instanceof Null absent) {
                statement.setNull(i + 1, absent.type);
            } else {
                statement.setObject(i + 1, value);
            }
        }
    }
}
