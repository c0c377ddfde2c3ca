package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

final class ForkedJvm {

    private ForkedJvm() {}

    /** Runs Java on the tests' class path, asserts that it succeeds, and returns what it printed. */
    static String run(Path directory, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        Path log = directory.resolve("output.log");
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            boolean ended = process.waitFor(150, TimeUnit.SECONDS);
            String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
            String tail = output.substring(Math.max(0, output.length() - 6_000));
            assertThat(ended).as("ended in time:%n%s", tail).isTrue();
            assertThat(process.exitValue()).as("exit status:%n%s", tail).isZero();
            return output;
        } finally {
            process.destroyForcibly();
        }
    }
}
