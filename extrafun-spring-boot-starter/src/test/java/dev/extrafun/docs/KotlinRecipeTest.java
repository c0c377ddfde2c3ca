package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.spring.AutoConfigureExtraFun;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.jetbrains.kotlin.cli.common.ExitCode;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Compiles the recipe as it stands on its page. */
@Tag("slow")
class KotlinRecipeTest {

    private static final String CALLERS = """
            import dev.extrafun.once.*
            import dev.extrafun.task.WithTimeout

            class CountingBank : Bank {
                private var charges = 0
                override fun charge(order: Order) = "r-" + ++charges
            }

            class Customer(private val orders: Orders) : java.util.function.Supplier<List<String>> {
                override fun get() = listOf(5L, 5L, 700L).map { cents ->
                    try { orders.pay(Order("o1", cents)).reference } catch (e: OnceMismatchException) { "mismatch" }
                }
            }

            open class Mistaken(private val once: OnceRunner) {
                lateinit var self: Mistaken
                @Once open fun greet(name: String = "you") {}
                @WithTimeout("2s") open fun quote(count: Int = 1) {}
                open fun withDefault() = greet()
                open fun inLambda() = Runnable { greet("a") }
                open fun inFunction(): () -> Unit = { greet("b") }
                open fun viaProxy() = Runnable { self.greet() }
                open fun viaRunner() = once.run<Exception>("greet", 1) { greet() }
                @WithTimeout("2s") open fun sameLimit() = quote()
            }
            """;

    @AutoConfigureExtraFun
    static class Application {}

    private static URLClassLoader compiled;

    @BeforeAll
    static void compile(@TempDir Path folder) throws Exception {
        Files.writeString(
                folder.resolve("Recipe.kt"),
                Page.of("docs/recipes.md").blocks("kotlin").get(0));
        Files.writeString(folder.resolve("Callers.kt"), CALLERS);
        Path classes = folder.resolve("classes");
        ExitCode exit = new K2JVMCompiler()
                .exec(
                        System.err,
                        "-no-stdlib",
                        "-nowarn",
                        "-java-parameters",
                        "-Xdisable-default-scripting-plugin",
                        "-jvm-target=17",
                        "-classpath=" + classPath(),
                        "-d=" + classes,
                        folder.toString());
        assertThat(exit).isEqualTo(ExitCode.OK);
        compiled = new URLClassLoader(new URL[] {classes.toUri().toURL()}, KotlinRecipeTest.class.getClassLoader());
    }

    /** Boot's version of the compiler's script runtime is newer than the compiler can read. */
    private static String classPath() {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.contains("kotlin-script-runtime"))
                .collect(Collectors.joining(File.pathSeparator));
    }

    @AfterAll
    static void close() throws Exception {
        compiled.close();
    }

    @Test
    void aDataClassIsAFingerprintAndAResult() throws Exception {
        application("Orders", "CountingBank", "Customer")
                .withPropertyValues("extrafun.strict=true")
                .run(context ->
                        assertThat(context.getBean(Supplier.class).get()).isEqualTo(List.of("r-1", "r-1", "mismatch")));
    }

    @Test
    void callsThroughThisAreFoundInKotlinsBytecode() throws Exception {
        List<String> reports = new ArrayList<>();
        Logger logger = Logger.getLogger(Mistakes.class.getName());
        logger.setFilter(entry -> reports.add(entry.getMessage()));
        try {
            application("Mistaken").run(context -> assertThat(context).hasNotFailed());
        } finally {
            logger.setFilter(null);
        }

        assertThat(reports)
                .map(line -> line.replaceFirst(".* is skipped when (\\S+) calls .*", "$1"))
                .containsExactlyInAnyOrder("Mistaken.withDefault", "Mistaken.inLambda", "Mistaken.inFunction");
    }

    private static ApplicationContextRunner application(String... beans) throws ClassNotFoundException {
        ApplicationContextRunner application =
                new ApplicationContextRunner().withClassLoader(compiled).withUserConfiguration(Application.class);
        for (String bean : beans) {
            application = application.withBean(compiled.loadClass(bean));
        }
        return application;
    }
}
