package dev.extrafun.testing;

import com.zaxxer.hikari.HikariDataSource;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/** One database on a PostgreSQL, MariaDB or MySQL server, with a user who may do anything. */
public record SqlServer(String protocol, InetSocketAddress address, String database, String user, String password) {

    /** Returns a URL that includes the credentials, so that it is all a child JVM needs. */
    public String url() {
        // Without TLS, which MySQL alone would use: its handshake is most of the cost of a test's new pool.
        String options = protocol.equals("mysql") ? "&sslMode=DISABLED&allowPublicKeyRetrieval=true" : "";
        return "jdbc:%s://%s:%d/%s?user=%s&password=%s%s"
                .formatted(protocol, address.getHostString(), address.getPort(), database, user, password, options);
    }

    /** Creates an empty database on the same server. */
    public SqlServer newDatabase() {
        String name = "test_" + UUID.randomUUID().toString().replace("-", "");
        execute("CREATE DATABASE " + name);
        return new SqlServer(protocol, address, name, user, password);
    }

    /** Returns the same database, reached through a proxy for {@link #address}. */
    public SqlServer through(TcpProxy proxy) {
        return new SqlServer(protocol, proxy.address(), database, user, password);
    }

    /** Returns a pool that connects at first use, and so can still be configured. The caller closes it. */
    public HikariDataSource pool(int size) {
        return pool(url(), size);
    }

    public static HikariDataSource pool(String url, int size) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(size);
        pool.setMinimumIdle(0);
        return pool;
    }

    public void execute(String sql) {
        try (Connection connection = DriverManager.getConnection(url());
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException("Cannot run " + sql, e);
        }
    }

    SqlServer awaitReady(Duration limit) {
        long start = System.nanoTime();
        while (true) {
            try {
                execute("SELECT 1");
                return this;
            } catch (IllegalStateException e) {
                if (System.nanoTime() - start > limit.toNanos()) {
                    throw e;
                }
                LockSupport.parkNanos(100_000_000);
            }
        }
    }
}
