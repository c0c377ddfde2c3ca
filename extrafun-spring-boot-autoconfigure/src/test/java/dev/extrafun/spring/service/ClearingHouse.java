package dev.extrafun.spring.service;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A stub that answers most calls at once, and stalls on the others until the client closes the connection. */
final class ClearingHouse implements AutoCloseable {

    private static final String HEADERS = "HTTP/1.1 200 OK\r\nContent-Length: 7\r\n\r\n";

    final AtomicInteger stalls = new AtomicInteger();
    final AtomicInteger stalledNow = new AtomicInteger();

    private final ServerSocket listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Random random;
    private volatile boolean reliable;

    ClearingHouse(long seed) throws IOException {
        random = new Random(seed);
        threads.execute(this::accept);
    }

    String url() {
        return "http://127.0.0.1:" + listener.getLocalPort();
    }

    void stopStalling() {
        reliable = true;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                threads.execute(() -> serve(client));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void serve(Socket client) {
        try (client) {
            client.setTcpNoDelay(true);
            BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (!line.startsWith("POST ")) {
                    continue;
                }
                int luck = reliable ? 2 : random.nextInt(20);
                String answer = luck == 0 ? "" : luck == 1 ? HEADERS + "cle" : HEADERS + "cleared";
                client.getOutputStream().write(answer.getBytes(US_ASCII));
                if (luck < 2) {
                    stall(in);
                }
            }
        } catch (IOException hungUp) {
            // That is how a stopped or killed caller leaves.
        }
    }

    private void stall(BufferedReader in) throws IOException {
        stalls.incrementAndGet();
        stalledNow.incrementAndGet();
        try {
            in.transferTo(Writer.nullWriter());
        } finally {
            stalledNow.decrementAndGet();
        }
    }
}
