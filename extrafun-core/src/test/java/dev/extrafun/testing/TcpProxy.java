package dev.extrafun.testing;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Stands on loopback between a client and a test server, to take the server away and to count round trips. */
public final class TcpProxy implements AutoCloseable {

    private final InetSocketAddress target;
    private final ServerSocket listener;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicLong roundTrips = new AtomicLong();
    private final AtomicBoolean loseNextAnswer = new AtomicBoolean();
    private volatile boolean cut;
    private volatile boolean frozen;

    public TcpProxy(InetSocketAddress target) {
        this.target = target;
        try {
            this.listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        inBackground(this::accept);
    }

    public InetSocketAddress address() {
        return loopback(listener.getLocalPort());
    }

    /** Breaks every connection, and each new one, until {@link #restore}. */
    public void cut() {
        cut = true;
        sockets.forEach(this::close);
    }

    /** Holds back all bytes, on old and new connections, and closes nothing, as a dead network does, until {@link #restore}. */
    public void freeze() {
        frozen = true;
    }

    public void restore() {
        cut = false;
        frozen = false;
    }

    /** Lets the next request reach the server, then breaks its connection in place of the answer. */
    public void loseNextAnswer() {
        loseNextAnswer.set(true);
    }

    /** Counts the times that a server began to answer after a client had spoken. */
    public long roundTrips() {
        return roundTrips.get();
    }

    @Override
    public void close() {
        close(listener);
        cut();
    }

    static InetSocketAddress loopback(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress().getHostAddress(), port);
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                link(listener.accept());
            } catch (IOException closed) {
                return;
            }
        }
    }

    private void link(Socket client) {
        Socket server = new Socket();
        sockets.add(client);
        sockets.add(server);
        try {
            if (cut) {
                throw new IOException("The proxy is cut");
            }
            server.connect(target);
            server.setTcpNoDelay(true);
            client.setTcpNoDelay(true);
        } catch (IOException e) {
            close(client);
            close(server);
            return;
        }
        AtomicBoolean asked = new AtomicBoolean();
        inBackground(() -> pump(client, server, asked, false));
        inBackground(() -> pump(server, client, asked, true));
    }

    private void pump(Socket from, Socket to, AtomicBoolean asked, boolean answering) {
        byte[] buffer = new byte[16384];
        try {
            int length;
            while ((length = from.getInputStream().read(buffer)) >= 0) {
                while (frozen && !to.isClosed()) {
                    LockSupport.parkNanos(5_000_000);
                }
                if (asked.getAndSet(!answering) && answering) {
                    roundTrips.incrementAndGet();
                    if (loseNextAnswer.getAndSet(false)) {
                        return;
                    }
                }
                to.getOutputStream().write(buffer, 0, length);
            }
        } catch (IOException broken) {
            // The other side learns of it when its socket closes.
        } finally {
            close(from);
            close(to);
        }
    }

    private void close(Closeable socket) {
        sockets.removeIf(socket::equals);
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "tcp-proxy");
        thread.setDaemon(true);
        thread.start();
    }
}
