package dev.extrafun.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.extrafun.store.StoreException;
import dev.extrafun.store.ValueTooLargeException;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a store's scripts, shielded from interrupts, and explains their failures. */
final class Redis {

    /** The lowest value that {@code proto-max-bulk-len} can have. */
    private static final int ALWAYS_ACCEPTED_SIZE = 1 << 20;

    // Redis hangs up on an argument that is too long, and a client may then send it again and again, so we ask first.
    // CONFIG is closed to scripts and on hosted servers, but GETBIT checks its offset against the same limit.
    private static final String LARGEST_ACCEPTED_SIZE = """
            local function fits(size)
              local answer = redis.pcall('GETBIT', KEYS[1], string.format('%.0f', size * 8 - 1))
              return type(answer) ~= 'table' or not string.find(answer.err, 'out of range')
            end
            local low, high = 1, tonumber(ARGV[1])
            if fits(high) then return {ARGV[1]} end
            while high - low > 1 do
              local middle = math.floor((low + high) / 2)
              if fits(middle) then low = middle else high = middle end
            end
            return {string.format('%.0f', low)}
            """;

    private final RedisScriptRunner runner;

    Redis(RedisScriptRunner runner) {
        this.runner = runner;
    }

    /**
     * Runs a script. The action completes "The store cannot ...". An argument that is not a {@code byte[]} is sent as
     * its text. A client may repeat a script after reconnecting.
     */
    List<byte[]> run(String action, String script, String key, Object... arguments) {
        return execute(action, null, script, key, arguments);
    }

    /** Like {@link #run}, but interrupts the client after {@code limit}. The server may still run the script. */
    List<byte[]> runWithin(Duration limit, String action, String script, String key, Object... arguments) {
        return execute(action, limit, script, key, arguments);
    }

    private List<byte[]> execute(
            String action, @Nullable Duration limit, String script, String key, Object[] arguments) {
        List<byte[]> encoded = new ArrayList<>(arguments.length);
        for (Object argument : arguments) {
            byte[] bytes =
                    argument instanceof byte[] raw ? raw : argument.toString().getBytes(UTF_8);
            if (bytes.length > ALWAYS_ACCEPTED_SIZE) {
                requireAccepted(action, key, bytes.length);
            }
            encoded.add(bytes);
        }
        try {
            return Tasks.shielded(() -> limit == null
                    ? runner.run(script, key, encoded)
                    : Tasks.within(limit, () -> runner.run(script, key, encoded)));
        } catch (DeadlineExceededException e) {
            throw new StoreException(
                    "The Redis store cannot " + action + ": the server has not answered in time.",
                    "Check that the server, or each shard of a cluster, is up.",
                    e);
        } catch (RuntimeException e) {
            throw new StoreException(
                    "The Redis store cannot " + action + ": " + innermost(e) + ".",
                    "Check that the server is up, has memory to spare and lets the application run scripts.",
                    e);
        }
    }

    static String text(byte[] answer) {
        return new String(answer, UTF_8);
    }

    private void requireAccepted(String action, String key, int size) {
        long accepted = Long.parseLong(
                text(run(action, LARGEST_ACCEPTED_SIZE, key, size).get(0)));
        if (accepted < size) {
            throw new ValueTooLargeException(
                    "The Redis store cannot " + action + ": a value of " + size
                            + " bytes is larger than the server's proto-max-bulk-len of " + accepted + " bytes.",
                    "Raise proto-max-bulk-len, or store less.",
                    null);
        }
    }

    // Clients wrap the server's own words in exceptions that say little.
    private static Throwable innermost(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? failure : innermost(cause);
    }
}
