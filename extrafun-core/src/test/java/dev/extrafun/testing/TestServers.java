package dev.extrafun.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Assumptions;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.utility.DockerImageName;

/**
 * Real servers, each started at its first use and shared until the JVM ends: in containers where there is Docker, and
 * otherwise embedded, without MariaDB and MySQL. {@code -Dextrafun.test.docker=required} turns the fallback into a failure, and
 * {@code =off} forces it. Tag the tests that use these {@code "server"}.
 */
public final class TestServers {

    private static final String DOCKER = System.getProperty("extrafun.test.docker", "auto");
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private static final Shared<SqlServer> POSTGRES = new Shared<>(TestServers::startPostgres);
    private static final Shared<SqlServer> MARIADB = new Shared<>(TestServers::newMariadb);
    private static final Shared<SqlServer> MYSQL = new Shared<>(TestServers::startMysql);
    private static final Shared<InetSocketAddress> REDIS = new Shared<>(TestServers::startRedis);

    private TestServers() {}

    public static SqlServer postgres() {
        return POSTGRES.get();
    }

    /** Skips the calling test, with the reason, where there is no Docker. */
    public static SqlServer mariadb() {
        return MARIADB.get();
    }

    /** Skips the calling test, with the reason, where there is no Docker. */
    public static SqlServer mysql() {
        return MYSQL.get();
    }

    /** Starts a further server, for a setting that cannot change while one runs. Skips as {@link #mariadb()} does. */
    public static SqlServer newMariadb(String... options) {
        return startMysqlOrMariadb("mariadb", "mariadb:10.11", options);
    }

    /** Tests share this server's keys, so each uses a namespace of its own. */
    public static InetSocketAddress redis() {
        return REDIS.get();
    }

    private static SqlServer startPostgres() {
        if (useDocker()) {
            GenericContainer<?> container = container("postgres:15", 5432, Map.of("POSTGRES_PASSWORD", "test"));
            container.setCommand("postgres", "-c", "max_connections=300");
            container.setWaitStrategy(Wait.forLogMessage(".*ready to accept connections.*\\s", 2));
            return new SqlServer("postgresql", start(container), "postgres", "postgres", "test").awaitReady(PATIENCE);
        }
        try {
            EmbeddedPostgres postgres =
                    EmbeddedPostgres.builder().setPGStartupWait(PATIENCE).start();
            return new SqlServer("postgresql", TcpProxy.loopback(postgres.getPort()), "postgres", "postgres", "test");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static SqlServer startMysql() {
        return startMysqlOrMariadb("mysql", "mysql:8.0");
    }

    private static SqlServer startMysqlOrMariadb(String protocol, String image, String... options) {
        if (!useDocker()) {
            Assumptions.abort(image + " is skipped: it runs only in a container, and Docker is not available");
        }
        GenericContainer<?> container = container(
                image, 3306, Map.of("MYSQL_DATABASE", "test", "MYSQL_PASSWORD", "test", "MYSQL_ROOT_PASSWORD", "test"));
        if (options.length > 0) {
            container.setCommand(options);
        }
        container.setWaitStrategy(Wait.forLogMessage(".*port: 3306 .*\\s", 1));
        return new SqlServer(protocol, start(container), "test", "root", "test").awaitReady(PATIENCE);
    }

    private static InetSocketAddress startRedis() {
        if (useDocker()) {
            GenericContainer<?> container = container("redis:7.0", 6379, Map.of());
            container.setWaitStrategy(Wait.forLogMessage(".*Ready to accept connections.*\\s", 1));
            return start(container);
        }
        RedisProcess redis = new RedisProcess(List.of());
        Runtime.getRuntime().addShutdownHook(new Thread(redis::close));
        return redis.address();
    }

    private static boolean useDocker() {
        boolean available =
                !DOCKER.equals("off") && DockerClientFactory.instance().isDockerAvailable();
        if (!available && DOCKER.equals("required")) {
            throw new IllegalStateException("Docker is not available, and extrafun.test.docker=required");
        }
        return available;
    }

    private static GenericContainer<?> container(String image, int port, Map<String, String> environment) {
        GenericContainer<?> container = new GenericContainer<>(DockerImageName.parse(image));
        container.addExposedPort(port);
        environment.forEach(container::addEnv);
        return container;
    }

    private static InetSocketAddress start(GenericContainer<?> container) {
        container.withStartupTimeout(PATIENCE).start();
        Runtime.getRuntime().addShutdownHook(new Thread(container::stop));
        return new InetSocketAddress(container.getHost(), container.getFirstMappedPort());
    }

    /** Remembers a failure too, so that a server that cannot start is waited for only once. */
    private static final class Shared<T> {
        private final Supplier<T> starter;
        private T server;
        private RuntimeException failure;

        Shared(Supplier<T> starter) {
            this.starter = starter;
        }

        synchronized T get() {
            if (server == null && failure == null) {
                try {
                    server = starter.get();
                } catch (RuntimeException e) {
                    failure = e;
                }
            }
            if (failure != null) {
                throw failure;
            }
            return server;
        }
    }
}
