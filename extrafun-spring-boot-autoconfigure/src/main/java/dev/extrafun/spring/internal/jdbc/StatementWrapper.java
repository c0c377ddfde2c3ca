package dev.extrafun.spring.internal.jdbc;

import dev.extrafun.task.TaskContext;
import dev.extrafun.task.internal.Limit;
import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Runs the calls of a statement that wait for the server as a {@link RunningStatement}. */
final class StatementWrapper extends JdbcWrapper<Statement> {

    private final ConnectionWrapper connection;
    private final Object connectionProxy;

    StatementWrapper(Statement target, ConnectionWrapper connection, Object connectionProxy) {
        super(target);
        this.connection = connection;
        this.connectionProxy = connectionProxy;
    }

    @Override
    @Nullable
    Object handle(Object proxy, Method method, @Nullable Object @Nullable [] arguments) throws Exception {
        String name = method.getName();
        if (name.startsWith("execute")) {
            connection.transaction.statementStarts();
        } else if (name.equals("getConnection")) {
            return connectionProxy;
        } else if (!name.equals("getResultSet") && !name.equals("getMoreResults")) {
            return forward(method, arguments);
        }
        if (!(TaskContext.current() instanceof Limit limit)) {
            return forward(method, arguments);
        }
        // With a fetch size, the query goes on running while its rows are read.
        boolean streams = method.getReturnType() == ResultSet.class && target.getFetchSize() != 0;
        boolean watchRows = streams && !limit.hasInterrupted();
        Object result =
                name.equals("getResultSet") ? forward(method, arguments) : runUnder(limit, this, method, arguments);
        return watchRows && result instanceof ResultSet rows ? new StreamedRows(rows, proxy).newProxy() : result;
    }

    @SuppressWarnings("NullAway") // it does not read the lambda's type argument
    private @Nullable Object runUnder(
            Limit limit, JdbcWrapper<?> receiver, Method method, @Nullable Object @Nullable [] arguments)
            throws Exception {
        return new RunningStatement(target, connection).run(limit, () -> receiver.forward(method, arguments));
    }

    /** The result of a query that began before any stop, and whose next row may have to come from the server. */
    private final class StreamedRows extends JdbcWrapper<ResultSet> {

        private final Object statementProxy;

        StreamedRows(ResultSet target, Object statementProxy) {
            super(target);
            this.statementProxy = statementProxy;
        }

        @Override
        @Nullable
        Object handle(Object proxy, Method method, @Nullable Object @Nullable [] arguments) throws Exception {
            if (method.getName().equals("next") && TaskContext.current() instanceof Limit limit) {
                limit.throwIfInterrupted();
                return runUnder(limit, this, method, arguments);
            }
            return method.getName().equals("getStatement") ? statementProxy : forward(method, arguments);
        }
    }
}
