package dev.extrafun.once;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.time.Duration;

/**
 * Another process that calls one key, without waiting. Its body ends as the next line of input says: {@code fail}, or
 * the result.
 */
final class RemoteCaller {

    private RemoteCaller() {}

    /** Takes the store's location, the operation's name and the lease. */
    public static void main(String[] arguments) throws Exception {
        System.out.println("clock " + System.currentTimeMillis());
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        try (Backend backend = Backend.open(arguments[0]);
                OnceRunner runner = OnceRunner.builder()
                        .store(backend::store)
                        .lease(Duration.parse(arguments[2]))
                        .maxWait(Duration.ZERO)
                        .build()) {
            OnceOperation<String> once =
                    runner.operation(arguments[1]).ttl(Duration.ofHours(1)).durable(String.class);
            System.out.println("outcome "
                    + once.call("key", () -> {
                        System.out.println("running");
                        String line = input.readLine();
                        if ("fail".equals(line)) {
                            throw new IllegalStateException("failed as told");
                        }
                        return line;
                    }));
        } catch (RuntimeException e) {
            System.out.println("outcome " + e);
        }
    }
}
