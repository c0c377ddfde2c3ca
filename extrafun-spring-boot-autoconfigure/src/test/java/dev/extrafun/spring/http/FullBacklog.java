package dev.extrafun.spring.http;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A port on the loopback address at which Linux ignores every attempt to connect, since its queue is full. */
final class FullBacklog implements AutoCloseable {

    private static final List<Path> SOCKET_TABLES = List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"));
    private static final String CONNECTING = "02";

    private final ServerSocket listener;
    private final List<Socket> queued;

    FullBacklog() throws IOException {
        assumeTrue(Files.isReadable(SOCKET_TABLES.get(0)), "needs Linux");
        listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        queued = List.of(
                new Socket(listener.getInetAddress(), listener.getLocalPort()),
                new Socket(listener.getInetAddress(), listener.getLocalPort()));
    }

    URI uri() {
        return URI.create("http://127.0.0.1:" + listener.getLocalPort() + "/ok");
    }

    /** Makes room in the queue, and returns the first socket that connects after that. */
    Socket acceptLateComer() throws IOException {
        listener.setSoTimeout((int) Signal.PATIENCE.toMillis());
        for (int i = 0; i < queued.size(); i++) {
            listener.accept().close();
        }
        Socket late = listener.accept();
        late.setSoTimeout(listener.getSoTimeout());
        return late;
    }

    /** How many sockets are trying to connect. */
    long attempts() {
        String peerAndState = ":%04X %s ".formatted(listener.getLocalPort(), CONNECTING);
        return SOCKET_TABLES.stream()
                .filter(Files::isReadable)
                .flatMap(FullBacklog::lines)
                .filter(socket -> socket.contains(peerAndState))
                .count();
    }

    private static Stream<String> lines(Path table) {
        try {
            return Files.readAllLines(table).stream();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : queued) {
            socket.close();
        }
    }
}
