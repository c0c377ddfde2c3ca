package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.millisSince;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;

/** Loads the packaged sample, on a 128 MB heap, and prints its threads and live heap each minute. */
final class Soak {

    private static final int CLIENTS = 16;
    private static final Pattern VALUE = Pattern.compile("\"value\":([\\d.E]+)");

    private final Map<Integer, LongAdder> statuses = new ConcurrentSkipListMap<>();
    private final int port;

    private Soak(int port) {
        this.port = port;
    }

    /** Takes the minutes to run, by default ten. */
    public static void main(String[] args) throws Exception {
        System.setProperty("http.maxConnections", "" + CLIENTS);
        Path directory = Files.createTempDirectory("extrafun-soak");
        Path log = directory.resolve("log");
        Process desk = new ProcessBuilder(
                        Samples.java(),
                        "-Xmx128m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-jar",
                        "sample-app/target/sample-app.jar",
                        "--server.port=0",
                        "--extrafun.store.file.directory=" + directory.resolve("store"),
                        "--desk.rates-delay=10ms",
                        "--desk.charge-delay=5ms")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            new Soak(awaitPort(log)).run(desk, args.length > 0 ? Integer.parseInt(args[0]) : 10);
        } finally {
            desk.destroyForcibly().waitFor();
            Files.readAllLines(log).stream()
                    .filter(line -> line.matches(".* (WARN|ERROR) .*"))
                    .limit(10)
                    .forEach(System.out::println);
            FileSystemUtils.deleteRecursively(directory);
        }
    }

    private static int awaitPort(Path log) throws IOException, InterruptedException {
        for (long start = System.nanoTime(); millisSince(start) < 60_000; Thread.sleep(200)) {
            Matcher started =
                    Pattern.compile("(?s)started on port (\\d+).*Started ").matcher(Files.readString(log));
            if (started.find()) {
                return Integer.parseInt(started.group(1));
            }
        }
        throw new IllegalStateException("The sample did not start:\n" + Files.readString(log));
    }

    private void run(Process desk, int minutes) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
        try {
            var clients = IntStream.range(0, CLIENTS)
                    .mapToObj(seed -> threads.submit(() -> {
                        client(new Random(seed));
                        return seed;
                    }))
                    .toList();
            String jcmd = Path.of(Samples.java()).resolveSibling("jcmd").toString();
            for (int minute = 1; minute <= minutes; minute++) {
                TimeUnit.MINUTES.sleep(1);
                for (Future<?> client : clients) {
                    if (client.isDone()) {
                        client.get();
                    }
                }
                new ProcessBuilder(jcmd, "" + desk.pid(), "GC.run").start().waitFor(1, TimeUnit.MINUTES);
                System.out.printf(
                        "minute %2d: %.0f threads, %.1f MB live, %.0f open files, %.0f overdue, responses %s%n",
                        minute,
                        meter("jvm.threads.live"),
                        meter("jvm.gc.live.data.size") / (1 << 20),
                        meter("process.files.open"),
                        meter("extrafun.tasks.overdue"),
                        statuses);
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private void client(Random random) throws IOException {
        String key = "first";
        while (!Thread.interrupted()) {
            int pick = random.nextInt(100);
            if (pick < 20) {
                key = "payment-" + random.nextLong();
                expect(payment(key, 10), 200);
            } else if (pick < 40) {
                expect(payment(key, 10), 200);
            } else if (pick < 45) {
                expect(payment(key, 10), 200);
                expect(payment(key, 11), 422);
            } else if (pick < 70) {
                expect(
                        to("/quotes?quantity=" + random.nextInt(1, 1000) + "&deadlineMillis=" + random.nextInt(1, 200)),
                        200,
                        504);
            } else if (pick < 72) {
                HttpURLConnection clear = to("/rates");
                clear.setRequestMethod("DELETE");
                expect(clear, 204);
            } else {
                expect(to(pick < 90 ? "/rates" : pick < 98 ? "/stats" : "/actuator/extrafun"), 200);
            }
        }
    }

    private String expect(HttpURLConnection request, Integer... allowed) throws IOException {
        int status = request.getResponseCode();
        try (InputStream body = status < 400 ? request.getInputStream() : request.getErrorStream()) {
            String text = new String(body.readAllBytes(), StandardCharsets.UTF_8);
            if (!List.of(allowed).contains(status)) {
                throw new IllegalStateException(request.getURL() + " gave " + status + ": " + text);
            }
            statuses.computeIfAbsent(status, unused -> new LongAdder()).increment();
            return text;
        }
    }

    private double meter(String name) throws IOException {
        String json = expect(to("/actuator/metrics/" + name), 200);
        return Double.parseDouble(
                VALUE.matcher(json).results().findFirst().orElseThrow().group(1));
    }

    private HttpURLConnection payment(String key, int amount) throws IOException {
        HttpURLConnection request = to("/payments");
        request.setRequestProperty("Idempotency-Key", key);
        request.setRequestProperty("Content-Type", "application/json");
        request.setDoOutput(true);
        request.getOutputStream().write(("{\"amount\": " + amount + "}").getBytes(StandardCharsets.UTF_8));
        return request;
    }

    /** JDK 17's {@code HttpClient} now and then closes a pooled connection that it has just reused. */
    private HttpURLConnection to(String path) throws IOException {
        var request = (HttpURLConnection)
                URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
        request.setReadTimeout(60_000);
        return request;
    }
}
