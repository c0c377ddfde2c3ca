package dev.extrafun.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.compatibility.program.Program;
import dev.extrafun.testing.ChildProcess;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.springframework.util.FileSystemUtils;

/** The {@link Program} in a JVM of its own: compiled against a release, and running on that release or on today's jars. */
final class Node implements AutoCloseable {

    private static final Path SOURCES = Path.of("src/test/java/dev/extrafun/compatibility/program");
    private static final Map<Version, Path> COMPILED = new ConcurrentHashMap<>();

    private final ChildProcess process;

    Node(Version compiledAgainst, Version runsOn, Predicate<Path> usesJar, List<String> settings) {
        List<Path> classPath = new ArrayList<>();
        classPath.add(COMPILED.computeIfAbsent(compiledAgainst, Node::compile));
        runsOn.classPath().stream().filter(usesJar).forEach(classPath::add);
        List<String> arguments = new ArrayList<>(List.of("-cp", join(classPath), Program.class.getName()));
        arguments.add("--node.name=" + runsOn.name());
        arguments.addAll(settings);
        process = Jvm.start(arguments, Program.READY);
    }

    /** Gives the program one of its commands, and returns the entries of its reply. */
    List<String> ask(String command) {
        send(command);
        return reply();
    }

    void send(String command) {
        process.send(command);
    }

    List<String> reply() {
        String line = process.awaitLineContaining(Program.REPLY);
        String entries = line.substring(line.indexOf(Program.REPLY) + Program.REPLY.length());
        return List.of(entries.split("\t", -1));
    }

    @Override
    public void close() {
        process.kill();
    }

    private static Path compile(Version release) {
        Path classes = release.directory().resolve("program");
        List<String> arguments = new ArrayList<>(List.of("-parameters", "-proc:none", "-encoding", "UTF-8"));
        arguments.addAll(List.of("-d", classes.toString(), "-cp", join(release.classPath())));
        try (Stream<Path> sources = Files.list(SOURCES)) {
            FileSystemUtils.deleteRecursively(classes);
            sources.map(Path::toString).forEach(arguments::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        var errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));
        assertThat(status)
                .withFailMessage("The program may use only what release %s has:%n%s", release, errors.toString(UTF_8))
                .isZero();
        return classes;
    }

    private static String join(List<Path> classPath) {
        return classPath.stream().map(Path::toString).collect(joining(File.pathSeparator));
    }
}
