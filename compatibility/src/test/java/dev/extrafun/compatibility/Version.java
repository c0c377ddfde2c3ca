package dev.extrafun.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The jars of one release, or of today's build, where {@code collect-jars} has put them. */
record Version(String name) {

    static final Version TODAY = new Version("today");

    static List<Version> releases() throws IOException {
        List<Version> releases = Files.readAllLines(Path.of("releases")).stream()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(commit -> !commit.isEmpty())
                .map(Version::new)
                .toList();
        assertThat(releases).as("the commits in compatibility/releases").isNotEmpty();
        return releases;
    }

    /** The third-party jars, which are the same for all versions. */
    static List<Path> dependencies() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(Files::isRegularFile)
                .filter(jar -> !jar.getFileName().toString().startsWith("extrafun-"))
                .toList();
    }

    Path directory() {
        return Path.of("target", "versions", name).toAbsolutePath();
    }

    List<Path> libraryJars() {
        return List.of(jar("extrafun-core"), autoconfigureJar());
    }

    Path autoconfigureJar() {
        return jar("extrafun-spring-boot-autoconfigure");
    }

    Path sampleJar() {
        return jar("sample-app");
    }

    List<Path> classPath() {
        return Stream.concat(libraryJars().stream(), dependencies().stream()).toList();
    }

    private Path jar(String module) {
        Path jar = directory().resolve(module + ".jar");
        assertThat(jar).as("a jar from compatibility/collect-jars").isRegularFile();
        return jar;
    }

    @Override
    public String toString() {
        return name;
    }
}
