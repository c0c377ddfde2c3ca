package dev.extrafun.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.condition.OS;

/** A process that a test talks to in lines. Every wait is bounded. Tag the tests that fork JVMs {@code "slow"}. */
public final class ChildProcess implements AutoCloseable {

    private static final long PATIENCE_SECONDS = 90;

    private final Process process;
    private final Thread reader = new Thread(this::readOutput, "child-output");
    private final Queue<String> output = new ConcurrentLinkedQueue<>();
    private final BlockingQueue<Optional<String>> unread = new LinkedBlockingQueue<>();

    private ChildProcess(Process process) {
        this.process = process;
        reader.setDaemon(true);
        reader.start();
    }

    /** Skips the calling test unless the program is on the path. */
    public static void assumeInstalled(String program) {
        Assumptions.assumeTrue(
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(directory -> new File(directory, program).canExecute()),
                "The test is skipped: " + program + " is not installed");
    }

    /** Starts a JVM with the classpath of the tests. */
    public static ChildProcess java(Class<?> mainClass, String... arguments) {
        return start(javaCommand(List.of(), mainClass, arguments));
    }

    public static List<String> javaCommand(List<String> jvmOptions, Class<?> mainClass, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xmx256m"));
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    public static ChildProcess start(List<String> command) {
        try {
            return new ChildProcess(
                    new ProcessBuilder(command).redirectErrorStream(true).start());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the next line that contains the text, passing over the others. */
    public String awaitLineContaining(String text) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        try {
            while (true) {
                Optional<String> line = unread.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (line == null || line.isEmpty()) {
                    throw failure("did not print '" + text + "'");
                }
                if (line.get().contains(text)) {
                    return line.get();
                }
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Returns the lines printed so far; all of them once the process has been killed or awaited. */
    public List<String> output() {
        return List.copyOf(output);
    }

    public void send(String line) {
        try {
            process.getOutputStream().write((line + "\n").getBytes(UTF_8));
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends a signal such as {@code STOP}, {@code CONT} or {@code TERM}. On Windows it skips the calling test. */
    public void signal(String name) {
        Assumptions.assumeFalse(OS.WINDOWS.isCurrentOs(), "Windows has no signals");
        if (start(List.of("sh", "-c", "kill -" + name + " " + process.pid())).awaitExit() != 0) {
            throw failure("could not be sent " + name);
        }
    }

    /** Ends the process as {@code kill -9} does, and waits for it. */
    public void kill() {
        // Process.destroyForcibly would also close the pipe, and lose the last lines.
        process.toHandle().destroyForcibly();
        awaitExit();
    }

    public int awaitExit() {
        try {
            if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                throw failure("did not end");
            }
            reader.join(TimeUnit.SECONDS.toMillis(PATIENCE_SECONDS));
            return process.exitValue();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        kill();
    }

    private void readOutput() {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                output.add(line);
                unread.add(Optional.of(line));
            }
        } catch (IOException e) {
            output.add("Cannot read on: " + e);
        } finally {
            unread.add(Optional.empty());
        }
    }

    private AssertionError failure(String what) {
        List<String> lines = output();
        return new AssertionError("The child process " + what + ". Its last lines:\n"
                + String.join("\n", lines.subList(Math.max(0, lines.size() - 60), lines.size())));
    }
}
