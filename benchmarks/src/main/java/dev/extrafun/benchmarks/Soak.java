package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.millisSince;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<Integer, LongAdder> statuses = new ConcurrentSkipListMap<>();
    private final int port;

    private Soak(int port) {
        this.port = port;
    }

    /** Takes the minutes to run, by default ten. */
    public static void main(String[] args) throws Exception {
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
                    .mapToObj(seed -> threads.submit(() -> client(new Random(seed))))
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

    private int client(Random random) throws IOException, InterruptedException {
        String key = "first";
        while (true) {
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
                expect(to("/rates").DELETE(), 204);
            } else {
                expect(to(pick < 90 ? "/rates" : pick < 98 ? "/stats" : "/actuator/extrafun"), 200);
            }
        }
    }

    private void expect(HttpRequest.Builder request, Integer... allowed) throws IOException, InterruptedException {
        HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
        if (!List.of(allowed).contains(response.statusCode())) {
            throw new IllegalStateException(response + ": " + response.body());
        }
        statuses.computeIfAbsent(response.statusCode(), status -> new LongAdder())
                .increment();
    }

    private double meter(String name) throws IOException, InterruptedException {
        String json = http.send(to("/actuator/metrics/" + name).build(), HttpResponse.BodyHandlers.ofString())
                .body();
        return Double.parseDouble(
                VALUE.matcher(json).results().findFirst().orElseThrow().group(1));
    }

    private HttpRequest.Builder payment(String key, int amount) {
        return to("/payments")
                .headers("Idempotency-Key", key, "Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString("{\"amount\": " + amount + "}"));
    }

    private HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .timeout(Duration.ofMinutes(1));
    }
}
