package dev.extrafun.installation.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.installation.boot.Application.Entry;
import dev.extrafun.lazy.LazyOptional;
import dev.extrafun.task.DeadlineExceededException;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.util.ClassUtils;

/** Run by {@code src/it/starter} once for each version in {@code runs}, on the same store. */
class StarterCheck {

    @Test
    void usesEveryFeatureAndOpensWhatTheOtherBootStored() {
        List<String> boots = List.of(System.getProperty("runs").split("\\+", -1));
        String boot = boots.get(boots.size() - 1);
        List<Entry> earlier = IntStream.range(0, boots.size() - 1)
                .mapToObj(run -> Entry.of(run, boots.get(run)))
                .toList();
        assertThat(SpringBootVersion.getVersion()).isEqualTo(boot);
        assertThat(ClassUtils.isPresent("tools.jackson.databind.ObjectMapper", null))
                .isEqualTo(!boot.startsWith("3."));

        try (var context = SpringApplication.run(Application.class)) {
            var work = context.getBean(Application.Work.class);
            var journal = context.getBean(Application.Journal.class);
            LazyOptional<?> greeting = context.getBean(LazyOptional.class);

            assertThatThrownBy(work::hang).isInstanceOf(DeadlineExceededException.class);
            assertThat(greeting.isUnknown()).isTrue();
            assertThat(greeting.get()).isEqualTo("hello");
            assertThat(journal.entries).isEqualTo(earlier);
            for (Entry entry : earlier) {
                assertThat(work.book(entry.run(), "a second run")).containsExactly(entry);
            }
            journal.entries.addAll(work.book(earlier.size(), boot));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "extrafun-core, dev.extrafun, dev/extrafun/task/Tasks",
        "extrafun-spring-boot-autoconfigure, dev.extrafun.spring, dev/extrafun/spring/Quiet"
    })
    void aJarHasItsModuleNameSourcesAndJavadoc(String artifact, String module, String type) throws IOException {
        assertThat(moduleNameOf(artifact)).isEqualTo(module);
        try (JarFile sources = new JarFile(jar(artifact, "-sources").toFile());
                JarFile javadoc = new JarFile(jar(artifact, "-javadoc").toFile())) {
            assertThat(sources.getEntry(type + ".java")).isNotNull();
            assertThat(javadoc.getEntry(type + ".html")).isNotNull();
        }
    }

    @Test
    void theStarterHasAModuleName() {
        assertThat(moduleNameOf("extrafun-spring-boot-starter")).isEqualTo("dev.extrafun.spring.starter");
    }

    private static String moduleNameOf(String artifact) {
        return ModuleFinder.of(jar(artifact, ""))
                .findAll()
                .iterator()
                .next()
                .descriptor()
                .name();
    }

    private static Path jar(String artifact, String suffix) {
        Path installed = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(entry -> entry.contains(File.separator + artifact + "-"))
                .map(Path::of)
                .findFirst()
                .orElseThrow();
        return installed.resolveSibling(installed.getFileName().toString().replace(".jar", suffix + ".jar"));
    }
}
