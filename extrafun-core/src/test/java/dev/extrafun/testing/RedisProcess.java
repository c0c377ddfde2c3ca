package dev.extrafun.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import redis.embedded.core.ExecutableProvider;

/** A Redis server of the caller's own, which can be configured, killed, and started again on the same port. */
public final class RedisProcess implements AutoCloseable {

    private static File executable;

    private final InetSocketAddress address;
    private final List<String> command = new ArrayList<>();
    private ChildProcess process;

    /** Starts a server with further options, such as {@code List.of("--appendonly", "yes")}. */
    public RedisProcess(List<String> options) {
        try {
            address = TcpProxy.loopback(freePort());
            command.add(executable().getPath());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        command.addAll(List.of("--bind", address.getHostString(), "--port", "" + address.getPort(), "--save", ""));
        command.addAll(options);
        start();
    }

    public InetSocketAddress address() {
        return address;
    }

    public void start() {
        process = ChildProcess.start(command);
        process.awaitLineContaining("Ready to accept connections");
    }

    /** Ends the server as {@code kill -9} does. */
    public void kill() {
        process.kill();
    }

    @Override
    public void close() {
        kill();
    }

    // A cluster node also listens 10,000 ports higher.
    private static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort() + 10_000 <= 0xFFFF ? free.getLocalPort() : freePort();
        }
    }

    private static synchronized File executable() throws IOException {
        if (executable == null) {
            executable = ExecutableProvider.newJarResourceProvider().get();
        }
        return executable;
    }
}
