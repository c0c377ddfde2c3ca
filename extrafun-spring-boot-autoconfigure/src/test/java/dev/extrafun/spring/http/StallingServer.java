package dev.extrafun.spring.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.extrafun.testing.Signal;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;

/** An HTTP server on the loopback address that stalls where the request's path says, until the client hangs up. */
final class StallingServer implements AutoCloseable {

    private static final int TLS_HANDSHAKE = 0x16;
    private static final Pattern CONTENT_LENGTH = Pattern.compile("content-length: (\\d+)");
    private static final SSLContext TLS = TestCertificate.BUNDLE.createSslContext();

    /** Each request that arrived in full: its head in lower case, and then its body. */
    final List<String> requests = new CopyOnWriteArrayList<>();

    final Signal stalled = new Signal();
    final Signal resume = new Signal();
    final AtomicInteger accepted = new AtomicInteger();

    /** The connections on which the server stalls, and which their client has not closed yet. */
    final AtomicInteger stalling = new AtomicInteger();

    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ServerSocket listener;
    private final boolean tls;

    StallingServer() throws IOException {
        this(false);
    }

    StallingServer(boolean tls) throws IOException {
        this.tls = tls;
        this.listener = new ServerSocket(0, 500, InetAddress.getLoopbackAddress());
        threads.execute(this::accept);
    }

    URI uri(String path) {
        return URI.create((tls ? "https" : "http") + "://127.0.0.1:" + listener.getLocalPort() + path);
    }

    /** A server without TLS never answers a handshake. */
    URI handshakeUri() {
        return URI.create("https://127.0.0.1:" + listener.getLocalPort() + "/ok");
    }

    int openConnections() {
        return sockets.size();
    }

    private void accept() {
        try {
            while (true) {
                Socket socket = listener.accept();
                accepted.incrementAndGet();
                sockets.add(socket);
                threads.execute(() -> serve(socket));
            }
        } catch (IOException | RuntimeException closed) {
            // The test is over.
        }
    }

    private void serve(Socket plain) {
        try (plain) {
            plain.setTcpNoDelay(true);
            Socket socket = tls ? TLS.getSocketFactory().createSocket(plain, null, true) : plain;
            InputStream in = new BufferedInputStream(socket.getInputStream());
            in.mark(1);
            if (in.read() == TLS_HANDSHAKE) {
                stall(() -> in.transferTo(OutputStream.nullOutputStream()));
            }
            in.reset();
            while (true) {
                answer(plain, socket, in);
            }
        } catch (IOException | InterruptedException gone) {
            // The client has hung up, or the test is over.
        } finally {
            sockets.remove(plain);
        }
    }

    private void answer(Socket plain, Socket socket, InputStream in) throws IOException, InterruptedException {
        String head = readUntil(in, "\r\n\r\n").toLowerCase(Locale.ROOT);
        String path = head.split("[ ?]", 3)[1];
        Step untilClosed = () -> in.transferTo(OutputStream.nullOutputStream());
        if (path.equals("/upload")) {
            stall(() -> {
                resume.await();
                // Past TLS, since a cold JVM takes seconds to decrypt what the sockets have buffered.
                plain.getInputStream().transferTo(OutputStream.nullOutputStream());
            });
        }
        requests.add(head + readBody(head, in));
        switch (path) {
            case "/ok" -> send(socket, "200 OK", "Content-Length: 2", "ok");
            case "/empty" -> send(socket, "204 No Content", "Server: test", "");
            case "/missing" -> send(socket, "404 Not Found", "Content-Length: 4", "gone");
            case "/busy" -> send(socket, "503 Busy", "Retry-After: 3600\r\nContent-Length: 0", "");
            case "/redirect" -> send(socket, "302 Found", "Location: /headers\r\nContent-Length: 0", "");
            case "/slow" -> {
                Thread.sleep(3);
                send(socket, "200 OK", "Content-Length: 2", "o");
                Thread.sleep(2);
                socket.getOutputStream().write('k');
            }
            case "/later" -> {
                stalled.fire();
                resume.await();
                send(socket, "200 OK", "Content-Length: 2", "ok");
            }
            case "/headers" -> stall(untilClosed);
            case "/body" -> sendAndStall(socket, "200 OK", "Content-Length: 100000", "part", untilClosed);
            case "/long" -> {
                // More than the sockets buffer, so the client is reading the body by the time that this stalls.
                socket.setSendBufferSize(8192);
                send(socket, "200 OK", "Content-Length: 1100000", ".".repeat(1_000_000));
                stall(untilClosed);
            }
            case "/error" -> sendAndStall(socket, "500 Error", "Content-Length: 100000", "part", untilClosed);
            case "/chunks" ->
                sendAndStall(socket, "200 OK", "Transfer-Encoding: chunked", "4\r\npart\r\n", untilClosed);
            case "/drip" -> sendAndStall(socket, "200 OK", "Content-Length: 100000", "part", () -> drip(socket, in));
            default -> throw new IllegalArgumentException(path);
        }
    }

    private void sendAndStall(Socket socket, String status, String header, String body, Step wait)
            throws IOException, InterruptedException {
        stall(() -> {
            send(socket, status, header, body);
            wait.run();
        });
    }

    private void stall(Step wait) throws IOException, InterruptedException {
        stalling.incrementAndGet();
        stalled.fire();
        try {
            wait.run();
        } finally {
            stalling.decrementAndGet();
        }
        throw new EOFException();
    }

    private static void drip(Socket socket, InputStream in) throws IOException {
        socket.setSoTimeout(2);
        while (true) {
            try {
                if (in.read() < 0) {
                    return;
                }
            } catch (SocketTimeoutException stillThere) {
                socket.getOutputStream().write('.');
            }
        }
    }

    private static void send(Socket socket, String status, String header, String body) throws IOException {
        String response = "HTTP/1.1 " + status + "\r\nContent-Type: text/plain\r\n" + header + "\r\n\r\n" + body;
        socket.getOutputStream().write(response.getBytes(US_ASCII));
    }

    private static String readBody(String head, InputStream in) throws IOException {
        if (!head.contains("transfer-encoding: chunked")) {
            Matcher length = CONTENT_LENGTH.matcher(head);
            return length.find() ? new String(in.readNBytes(Integer.parseInt(length.group(1))), US_ASCII) : "";
        }
        StringBuilder body = new StringBuilder();
        int size;
        do {
            size = Integer.parseInt(readUntil(in, "\r\n").trim(), 16);
            body.append(new String(in.readNBytes(size), US_ASCII));
            readUntil(in, "\r\n");
        } while (size > 0);
        return body.toString();
    }

    private static String readUntil(InputStream in, String end) throws IOException {
        StringBuilder text = new StringBuilder();
        while (text.indexOf(end, text.length() - end.length()) < 0) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException();
            }
            text.append((char) next);
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private interface Step {
        void run() throws IOException, InterruptedException;
    }
}
