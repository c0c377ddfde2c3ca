package dev.extrafun.compatibility;

import dev.extrafun.testing.ChildProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts JVMs that are quick to start and small. */
final class Jvm {

    private Jvm() {}

    /** Returns once the JVM has printed {@code readyText}, and leaves no process behind if it never does. */
    static ChildProcess start(List<String> arguments, String readyText) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m"));
        command.addAll(arguments);
        ChildProcess process = ChildProcess.start(command);
        try {
            process.awaitLineContaining(readyText);
            return process;
        } catch (AssertionError notStarted) {
            process.kill();
            throw notStarted;
        }
    }
}
