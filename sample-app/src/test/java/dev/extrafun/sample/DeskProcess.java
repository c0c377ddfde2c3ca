package dev.extrafun.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.ChildProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The packaged sample in a JVM of its own. */
final class DeskProcess implements AutoCloseable {

    /** With this, only the store at shutdown can have saved the counters. */
    static final String NO_PERIODIC_STORE = "--extrafun.state.interval=1h";

    private static final Pattern PORT = Pattern.compile("started on port (\\d+)");

    final ChildProcess process;
    final DeskClient client;

    /** Options that start with two dashes go to the application, and the others to the JVM. */
    DeskProcess(Path directory, String... options) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dserver.port=0"));
        Stream.of(options).filter(option -> !option.startsWith("--")).forEach(command::add);
        command.addAll(List.of("-jar", "target/sample-app.jar"));
        command.add("--extrafun.store.file.directory=" + directory);
        Stream.of(options).filter(option -> option.startsWith("--")).forEach(command::add);
        process = ChildProcess.start(command);
        try {
            Matcher port = PORT.matcher(process.awaitLineContaining("Tomcat started on port"));
            assertThat(port.find()).isTrue();
            client = new DeskClient(Integer.parseInt(port.group(1)));
            process.awaitLineContaining("Started OrderDeskApplication");
        } catch (AssertionError e) {
            process.kill();
            throw e;
        }
    }

    void terminate() {
        process.signal("TERM");
        process.awaitExit();
    }

    @Override
    public void close() {
        process.kill();
    }
}
