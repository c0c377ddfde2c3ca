package dev.extrafun.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.ChildProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.springframework.beans.BeanUtils;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.aot.AbstractAotProcessor;
import org.springframework.context.aot.ContextAotProcessor;
import org.springframework.context.support.GenericApplicationContext;

/** Runs an application from the code that Spring's AOT processing generates for it. */
public final class AheadOfTime {

    private AheadOfTime() {}

    /** Runs {@code main} in a new JVM, with one property set; it passes its argument to {@link #start}. */
    public static void run(Class<?> application, Class<?> main, String property, Path directory) throws IOException {
        Path classes = directory.resolve("class");
        String initializer = generate(application, directory);
        compile(directory.resolve("source"), classes);
        List<String> command = new ArrayList<>(
                ChildProcess.javaCommand(List.of("-Dspring.aot.enabled=true", "-D" + property), main, initializer));
        int at = command.indexOf("-cp") + 1;
        command.set(at, command.get(at) + File.pathSeparator + classes);
        try (ChildProcess child = ChildProcess.start(command)) {
            assertThat(child.awaitExit()).as("%s", child.output()).isZero();
        }
    }

    @SuppressWarnings("unchecked")
    public static GenericApplicationContext start(String initializer) throws ClassNotFoundException {
        GenericApplicationContext context = new GenericApplicationContext();
        ((ApplicationContextInitializer<GenericApplicationContext>)
                        BeanUtils.instantiateClass(Class.forName(initializer)))
                .initialize(context);
        context.refresh();
        return context;
    }

    private static String generate(Class<?> application, Path directory) {
        AbstractAotProcessor.Settings settings = AbstractAotProcessor.Settings.builder()
                .sourceOutput(directory.resolve("source"))
                .resourceOutput(directory.resolve("resource"))
                .classOutput(directory.resolve("class"))
                .groupId("example")
                .artifactId("application")
                .build();
        ContextAotProcessor processor = new ContextAotProcessor(application, settings) {
            @Override
            protected GenericApplicationContext prepareApplicationContext(Class<?> configuration) {
                AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
                context.register(configuration);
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
}
