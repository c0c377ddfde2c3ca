package dev.extrafun.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** PgBouncer in transaction mode before one database. It hands out its connections in turn, so no session state lasts. */
public final class PgBouncer implements AutoCloseable {

    private static final String SETTINGS = """
            [databases]
            %s = host=%s port=%d user=%s password=%s
            [pgbouncer]
            listen_addr = %s
            listen_port = %d
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            server_round_robin = 1
            min_pool_size = 3
            ignore_startup_parameters = extra_float_digits
            """;

    private final SqlServer pooled;
    private final ChildProcess process;

    /** Skips the calling test where PgBouncer is not installed. */
    public PgBouncer(SqlServer server, Path directory) {
        ChildProcess.assumeInstalled("pgbouncer");
        Path settings = directory.resolve("pgbouncer.ini");
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            pooled = new SqlServer(
                    server.protocol(),
                    TcpProxy.loopback(free.getLocalPort()),
                    server.database(),
                    server.user(),
                    server.password());
            Files.writeString(
                    settings,
                    SETTINGS.formatted(
                            server.database(),
                            server.address().getHostString(),
                            server.address().getPort(),
                            server.user(),
                            server.password(),
                            pooled.address().getHostString(),
                            pooled.address().getPort()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<String> command = new ArrayList<>(List.of("pgbouncer", settings.toString()));
        if (System.getProperty("user.name").equals("root")) {
            // It refuses to run as root.
            command.add(1, "--user=nobody");
        }
        process = ChildProcess.start(command);
        process.awaitLineContaining("process up");
    }

    /** Returns a URL with which the driver prepares no statement on the server. */
    public String url() {
        return pooled.url() + "&prepareThreshold=0";
    }

    @Override
    public void close() {
        process.kill();
    }
}
