package dev.extrafun.spring.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.state.Persisted;
import dev.extrafun.testing.ChildProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.aot.AbstractAotProcessor;
import org.springframework.context.aot.ContextAotProcessor;
import org.springframework.context.support.GenericApplicationContext;

/** Ahead-of-time code defines beans without scanning. A name or type lost on the way would start a state afresh. */
@Tag("slow")
class StateAotTest {

    @Configuration(proxyBeanMethods = false)
    @ImportAutoConfiguration({
        StoreAutoConfiguration.class,
        StateAutoConfiguration.class,
        LifecycleAutoConfiguration.class
    })
    static class Application {
        @Bean
        @Persisted(name = "calendar", version = 3)
        StateAutoConfigurationTest.Box<List<LocalDate>> days() {
            return new StateAutoConfigurationTest.Box<>(List.of());
        }
    }

    @Test
    void aStateKeepsItsNameVersionAndTypeAndTheStoreIsChosenAtRunTime(@TempDir Path directory) throws IOException {
        String data = "extrafun.store.file.directory=" + directory.resolve("data");
        ApplicationContextRunner plain = new ApplicationContextRunner()
                .withUserConfiguration(Application.class)
                .withPropertyValues(data);
        plain.run(context -> days(context).restore(List.of(LocalDate.EPOCH)));

        Path classes = directory.resolve("class");
        String initializer = generate(directory);
        compile(directory.resolve("source"), classes);
        List<String> command = new ArrayList<>(ChildProcess.javaCommand(
                List.of("-Dspring.aot.enabled=true", "-D" + data), AddOneDay.class, initializer));
        int at = command.indexOf("-cp") + 1;
        command.set(at, command.get(at) + File.pathSeparator + classes);
        try (ChildProcess child = ChildProcess.start(command)) {
            assertThat(child.awaitExit()).as("%s", child.output()).isZero();
        }

        plain.run(context -> assertThat(days(context).store()).containsExactly(LocalDate.EPOCH.plusDays(1)));
    }

    private static String generate(Path directory) {
        AbstractAotProcessor.Settings settings = AbstractAotProcessor.Settings.builder()
                .sourceOutput(directory.resolve("source"))
                .resourceOutput(directory.resolve("resource"))
                .classOutput(directory.resolve("class"))
                .groupId("example")
                .artifactId("calendar")
                .build();
        ContextAotProcessor processor = new ContextAotProcessor(Application.class, settings) {
            @Override
            protected GenericApplicationContext prepareApplicationContext(Class<?> application) {
                AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
                context.register(application);
                return context;
            }
        };
        return processor.process().reflectionName();
    }

    private static void compile(Path sources, Path classes) throws IOException {
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-d", classes.toString(), "-cp", System.getProperty("java.class.path")));
        try (Stream<Path> files = Files.walk(sources)) {
            files.filter(Files::isRegularFile).forEach(file -> arguments.add(file.toString()));
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }

    @SuppressWarnings("unchecked")
    private static StateAutoConfigurationTest.Box<List<LocalDate>> days(BeanFactory context) {
        return context.getBean(StateAutoConfigurationTest.Box.class);
    }

    static final class AddOneDay {
        @SuppressWarnings("unchecked")
        public static void main(String[] args) throws ClassNotFoundException {
            try (GenericApplicationContext context = new GenericApplicationContext()) {
                ((ApplicationContextInitializer<GenericApplicationContext>)
                                BeanUtils.instantiateClass(Class.forName(args[0])))
                        .initialize(context);
                context.refresh();
                days(context).restore(List.of(days(context).store().get(0).plusDays(1)));
            }
        }
    }
}
