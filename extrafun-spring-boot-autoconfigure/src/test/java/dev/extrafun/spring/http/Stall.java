package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.http.Client.Caller;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.Tasks;
import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;

/** A call that gets stuck in one phase, and the server at which it does. */
final class Stall implements AutoCloseable {

    /** Hundreds of times what a stop takes, yet less than the five seconds after which clients give up by themselves. */
    static final Duration BOUND = Duration.ofMillis(4500);

    private static final byte[] MORE_THAN_SOCKETS_BUFFER = new byte[12 << 20];

    /** Each belongs to a column of the table in the docs. */
    enum Phase {
        CONNECT("connecting", null),
        HANDSHAKE("TLS handshake", null),
        UPLOAD("sending the body", "/upload"),
        HEADERS("before the headers", "/headers"),
        HEADERS_AFTER_POST("before the headers", "/headers"),
        HEADERS_AFTER_REDIRECT("before the headers", "/redirect"),
        BODY("mid-body", "/body"),
        BODY_AFTER_POST("mid-body", "/body"),
        BODY_IN_CHUNKS("mid-body", "/chunks"),
        BODY_OF_ERROR("mid-body", "/error"),
        DRIP("drip", "/drip");

        final String column;
        final String path;

        Phase(String column, String path) {
            this.column = column;
            this.path = path;
        }
    }

    interface Request {
        Object send(URI uri) throws Exception;
    }

    final StallingServer server;

    private final Phase phase;
    private final FullBacklog backlog;
    private final Signal firstByte = new Signal();

    Stall(Phase phase, boolean tls) throws IOException {
        this.phase = phase;
        this.backlog = phase == Phase.CONNECT ? new FullBacklog() : null;
        this.server = new StallingServer(tls);
    }

    /** Cancels the call once the server stalls, and expects the call to end and the connection to close. */
    static void assertStops(Request request) throws Exception {
        try (StallingServer server = new StallingServer()) {
            assertStops(server, () -> request.send(server.uri("/headers")));
        }
    }

    static void assertStops(StallingServer server, Callable<?> call) throws InterruptedException {
        CancellableTask<?> task = Tasks.withCancel(call);
        server.stalled.await();
        task.cancel();
        assertThat(task.awaitStopped(BOUND)).as("the call ended").isTrue();
        assertThat(becomesTrue(() -> server.stalling.get() == 0))
                .as("the connection was closed")
                .isTrue();
    }

    static boolean becomesTrue(BooleanSupplier condition) {
        long start = System.nanoTime();
        AtomicReference<Boolean> held = new AtomicReference<>();
        Signal.spinUntil(() -> {
            held.set(condition.getAsBoolean());
            return held.get() || System.nanoTime() - start > BOUND.toNanos();
        });
        return held.get();
    }

    String call(Caller caller) throws IOException {
        URI uri = switch (phase) {
            case CONNECT -> backlog.uri();
            case HANDSHAKE -> server.handshakeUri();
            default -> server.uri(phase.path);
        };
        byte[] body = switch (phase) {
            case UPLOAD -> MORE_THAN_SOCKETS_BUFFER;
            case HEADERS_AFTER_POST, BODY_AFTER_POST -> new byte[] {'x'};
            default -> null;
        };
        return caller.call(uri, body, firstByte::fire);
    }

    void awaitPhase() throws InterruptedException {
        switch (phase) {
            case CONNECT -> Signal.spinUntil(() -> backlog.attempts() > 0);
            case BODY, BODY_AFTER_POST, BODY_IN_CHUNKS, BODY_OF_ERROR, DRIP -> firstByte.await();
            default -> server.stalled.await();
        }
        // The stop must work at any moment, but the hard case is a thread that is blocked by now.
        Thread.sleep(phase == Phase.UPLOAD ? 60 : 5);
    }

    /** Call it only after the call has ended, since it lets the server read an upload. */
    boolean isClosed() {
        server.resume.fire();
        return phase == Phase.CONNECT ? backlog.attempts() == 0 : server.stalling.get() == 0;
    }

    @Override
    public void close() throws IOException {
        server.close();
        if (backlog != null) {
            backlog.close();
        }
    }
}
