package dev.extrafun.spring.service;

import dev.extrafun.spring.service.PaymentService.Order;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Clients that retry on either node, sometimes give up, and remember every answer. */
final class Clients implements AutoCloseable {

    static final int ACCOUNTS = 200;
    static final int PATIENT_LIMIT_MILLIS = 5_000;

    private static final int COUNT = 8;
    private static final Duration HANG_UP_AFTER = Duration.ofSeconds(3);
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** One order, and the different acknowledgements that it has had. */
    record Payment(String path, Order order, Set<String> acknowledgements) {}

    final Map<String, Payment> payments = new ConcurrentHashMap<>();
    final Map<String, AtomicInteger> answers = new ConcurrentSkipListMap<>();

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> running = new ArrayList<>();
    private final List<Node> nodes;
    private volatile boolean stopping;

    Clients(List<Node> nodes) {
        this.nodes = nodes;
    }

    void start(long seed) {
        for (int client = 0; client < COUNT; client++) {
            Random random = new Random(seed * COUNT + client);
            running.add(threads.submit(() -> {
                while (!stopping) {
                    pay(newPayment(random, random.nextInt(8) == 0), random);
                }
                return null;
            }));
        }
    }

    void stop() throws Exception {
        stopping = true;
        for (Future<?> client : running) {
            client.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        }
    }

    Payment newPayment(Random random, boolean audited) {
        int from = random.nextInt(ACCOUNTS);
        int to = (from + 1 + random.nextInt(ACCOUNTS - 1)) % ACCOUNTS;
        Order order = new Order(Long.toHexString(random.nextLong()), from, to, 1 + random.nextInt(1000), audited);
        Payment payment =
                new Payment(random.nextBoolean() ? "/transfers" : "/orders", order, ConcurrentHashMap.newKeySet());
        payments.put(order.ref(), payment);
        return payment;
    }

    /** Returns the status of one attempt, or 0 if no answer came. */
    int attempt(Node node, Payment payment, int limitMillis, Duration hangUpAfter) throws InterruptedException {
        Order order = payment.order();
        String body = "{\"ref\":\"%s\",\"from\":%d,\"to\":%d,\"cents\":%d,\"audited\":%b}"
                .formatted(order.ref(), order.from(), order.to(), order.cents(), order.audited());
        HttpResponse<String> response = send(
                node.address(),
                payment.path(),
                HttpRequest.newBuilder()
                        .timeout(hangUpAfter)
                        .header("Content-Type", "application/json")
                        .header("Idempotency-Key", order.ref())
                        .header(PaymentService.LIMIT, "" + limitMillis)
                        .POST(HttpRequest.BodyPublishers.ofString(body)));
        if (response == null) {
            count("none");
            return 0;
        }
        boolean replayed = response.headers().firstValue("Idempotent-Replayed").isPresent();
        count(response.statusCode() + (replayed ? " replayed" : ""));
        if (response.statusCode() == 201) {
            payment.acknowledgements().add(response.headers().allValues("Location") + " " + response.body());
        }
        return response.statusCode();
    }

    String get(URI node, String path) throws InterruptedException {
        HttpResponse<String> response =
                send(node, path, HttpRequest.newBuilder().timeout(PATIENCE));
        return response == null ? "no answer" : response.body();
    }

    int answered(String kind) {
        return answers.getOrDefault(kind, new AtomicInteger()).get();
    }

    @Override
    public void close() {
        stopping = true;
        threads.shutdownNow();
    }

    /** Tries until it is acknowledged twice, as when the first answer is lost, or gives up after a few attempts. */
    private void pay(Payment payment, Random random) throws InterruptedException {
        int acknowledged = 0;
        for (int attempts = 2 + random.nextInt(8); attempts > 0 && acknowledged < 2 && !stopping; attempts--) {
            Node node = nodes.get(random.nextInt(nodes.size()));
            if (node.address() == null) {
                node = nodes.get(1 - nodes.indexOf(node));
            }
            // A third of the limits are so short that they expire anywhere on the way.
            int limit = random.nextInt(3) == 0 ? 1 + random.nextInt(40) : 700;
            if (attempt(node, payment, limit, HANG_UP_AFTER) == 201) {
                acknowledged++;
            }
            if (random.nextInt(10) == 0) {
                takeTicket(node);
            }
            // The time that a client takes to think, which leaves a starting node some of the machine.
            Thread.sleep(random.nextInt(200));
        }
    }

    private void takeTicket(Node node) throws InterruptedException {
        HttpResponse<String> response = send(
                node.address(),
                "/tickets",
                HttpRequest.newBuilder().timeout(HANG_UP_AFTER).POST(HttpRequest.BodyPublishers.noBody()));
        if (response != null && response.statusCode() == 200) {
            count("ticket");
            node.acknowledgedTicket.accumulateAndGet(Long.parseLong(response.body()), Math::max);
        }
    }

    private HttpResponse<String> send(URI node, String path, HttpRequest.Builder request) throws InterruptedException {
        try {
            return node == null
                    ? null
                    : http.send(request.uri(node.resolve(path)).build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException noAnswer) {
            return null;
        }
    }

    private void count(String kind) {
        answers.computeIfAbsent(kind, unused -> new AtomicInteger()).incrementAndGet();
    }
}
