package dev.extrafun.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.extrafun.benchmarks.Payments.Receipt;
import dev.extrafun.benchmarks.Turns.Entrant;
import dev.extrafun.spring.web.Idempotent;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** An {@code Idempotent} endpoint beside one with the guard by hand, under sixteen clients. */
final class OverHttp {

    private static final int CLIENTS = 16;
    private static final int REQUESTS_IN_A_TURN = 25;

    record Order(long cents) {}

    @RestController
    static class Annotated {
        private final JdbcTemplate sql;

        Annotated(JdbcTemplate sql) {
            this.sql = sql;
        }

        @PostMapping("/payments")
        @Transactional
        @Idempotent
        Receipt pay(@RequestHeader("Idempotency-Key") String key, @RequestBody Order order) {
            return Payments.book(sql, key, order.cents());
        }
    }

    @RestController
    static class ByHand {
        private final Payments.ByHand payments;

        ByHand(Payments.ByHand payments) {
            this.payments = payments;
        }

        @PostMapping("/payments")
        Receipt pay(@RequestHeader("Idempotency-Key") String key, @RequestBody Order order) {
            return payments.pay(key, order.cents());
        }
    }

    private OverHttp() {}

    public static void main(String[] args) throws Exception {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start()) {
            var applications =
                    new Applications(postgres.getJdbcUrl("postgres", "postgres"), WebApplicationType.SERVLET);
            try (var plain = applications.withoutStarter(Payments.ByHand.class, ByHand.class);
                    var starter = applications.withStarter(Annotated.class);
                    Crowd crowd = new Crowd(CLIENTS)) {
                Payments.createTables(plain.getBean(JdbcTemplate.class));
                List<Socket> byHand = connect(plain);
                List<Socket> ours = connect(starter);
                String turn = ", " + CLIENTS * REQUESTS_IN_A_TURN + " at a time";
                Turns.compare(
                        "First requests" + turn,
                        100,
                        1,
                        new Entrant("by hand", () -> post(crowd, byHand, client -> Samples.newKey())),
                        new Entrant("ours", () -> post(crowd, ours, client -> Samples.newKey())));
                Turns.compare(
                        "Replays" + turn,
                        100,
                        1,
                        new Entrant("by hand", () -> post(crowd, byHand, client -> "by-hand-" + client)),
                        new Entrant("ours", () -> post(crowd, ours, client -> "ours-" + client)));
            }
        }
    }

    private static List<Socket> connect(ApplicationContext server) throws IOException {
        int port = server.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        List<Socket> connections = new ArrayList<>();
        for (int client = 0; client < CLIENTS; client++) {
            Socket connection = new Socket(InetAddress.getLoopbackAddress(), port);
            connection.setTcpNoDelay(true);
            connection.setSoTimeout(30_000);
            connections.add(connection);
        }
        return connections;
    }

    private static void post(Crowd crowd, List<Socket> connections, IntFunction<String> keys) throws Exception {
        crowd.runEach(client -> {
            for (int request = 0; request < REQUESTS_IN_A_TURN; request++) {
                post(connections.get(client), keys.apply(client));
            }
        });
    }

    /** A bare socket, because a real client would take as much of the two cores as the server, and hide the difference. */
    private static void post(Socket connection, String key) throws IOException {
        connection
                .getOutputStream()
                .write(("POST /payments HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
                                + "Idempotency-Key: " + key + "\r\nContent-Length: 12\r\n\r\n{\"cents\":10}")
                        .getBytes(US_ASCII));
        byte[] buffer = new byte[1024];
        String response = "";
        while (!response.endsWith(response.contains("chunked") ? "\r\n0\r\n\r\n" : "}")) {
            int length = connection.getInputStream().read(buffer);
            if (length < 0) {
                throw new IOException("The server hung up after " + response);
            }
            response += new String(buffer, 0, length, US_ASCII);
        }
        if (!response.startsWith("HTTP/1.1 200") || !response.contains(key)) {
            throw new IOException("Unexpected answer: " + response);
        }
    }
}
