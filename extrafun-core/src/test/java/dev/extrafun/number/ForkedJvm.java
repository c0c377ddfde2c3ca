package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

final class ForkedJvm {

    private ForkedJvm() {}

    /** Runs Java, asserts that it succeeds, and returns what it printed. */
    static String run(Path directory, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath()));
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

    /** Jazzer scans every jar when it starts, so the database drivers and their kin stay out. */
    private static String classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.endsWith(".jar") || entry.matches(".*(jazzer|commons-numbers|assertj).*"))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
