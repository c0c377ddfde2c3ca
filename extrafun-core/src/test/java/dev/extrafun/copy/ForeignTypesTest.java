package dev.extrafun.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types from other modules and class loaders. */
class ForeignTypesTest {

    @TempDir
    static Path directory;

    private static Path classes;

    @BeforeAll
    static void compileModule() throws IOException {
        classes = directory.resolve("classes");
        String wide = IntStream.range(0, 127).mapToObj(i -> "long c" + i).collect(Collectors.joining(", "));
        Path module = Files.writeString(directory.resolve("module-info.java"), "module shop { exports shop.api; }");
        Path api = Files.writeString(directory.resolve("Api.java"), """
                package shop.api;
                import java.util.*;
                public class Api {
                    public record Order(int count, List<Line> lines) {}
                    record Line(String item) {}
                    public static class Basket extends ArrayList<String> {}
                    public static class Cart { private int count; private Basket basket = new Basket(); }
                    public record Wide(%s) {}
                    public static Object order() { return new Order(1, new ArrayList<>(List.of(new Line("tea")))); }
                    public static Object cart() { return new Cart(); }
                    public static Object wide() { return new Wide(%s); }
                }
                """.formatted(wide, wide.replace("long c", "")));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-d",
                                classes.toString(),
                                module.toString(),
                                api.toString()))
                .isZero();
    }

    private static Object sample(ClassLoader loader, String name) throws ReflectiveOperationException {
        return loader.loadClass("shop.api.Api").getMethod(name).invoke(null);
    }

    @SuppressWarnings("unchecked")
    private static XCopy<Object> copierOf(Object value) {
        return XCopy.of((Class<Object>) value.getClass());
    }

    private static URLClassLoader loaderOf(ClassLoader parent, URL location) {
        return new URLClassLoader(new URL[] {location}, parent);
    }

    @Test
    void aModuleMustOpenAllButItsPublicRecords() throws Exception {
        ModuleLayer boot = ModuleLayer.boot();
        ClassLoader loader = boot.defineModulesWithOneLoader(
                        boot.configuration().resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("shop")),
                        getClass().getClassLoader())
                .findLoader("shop");
        Object order = sample(loader, "order");

        assertThat(copierOf(order).wither("count").apply(order, 2))
                .hasToString("Order[count=2, lines=[Line[item=tea]]]");
        for (String closed : List.of("Line", "Cart")) {
            Class<?> type = loader.loadClass("shop.api.Api$" + closed);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> XCopy.of(type))
                    .withMessageContainingAll("'opens shop.api;'", "--add-opens shop/shop.api=ALL-UNNAMED");
        }
    }

    @Test
    void theClosedPackageMayBeThatOfASuperclass() {
        class Dice extends Random {}
        assertThatIllegalArgumentException()
                .isThrownBy(() -> XCopy.of(Dice.class))
                .withMessageContainingAll("Dice", "--add-opens java.base/java.util=");
    }

    @Test
    void takesTheWidestRecordThatJavaAllows() throws Exception {
        try (URLClassLoader loader =
                loaderOf(getClass().getClassLoader(), classes.toUri().toURL())) {
            Object wide = sample(loader, "wide");
            assertThat(copierOf(wide).wither("c126").apply(wide, -1).toString()).endsWith("c125=125, c126=-1]");
        }
    }

    @Test
    void theLoaderOfACopiedTypeCanBeCollected() throws Exception {
        assertCollected(copyInOwnLoader());
    }

    private WeakReference<ClassLoader> copyInOwnLoader() throws Exception {
        try (URLClassLoader loader =
                loaderOf(getClass().getClassLoader(), classes.toUri().toURL())) {
            for (Object value : List.of(sample(loader, "order"), sample(loader, "cart"))) {
                assertThat(copierOf(value).wither("count").apply(copierOf(value).copy(value), 2))
                        .hasSameClassAs(value);
            }
            return new WeakReference<>(loader);
        }
    }

    @Test
    void extrafunsOwnLoaderCanBeCollectedWhileTheCopiedTypesLive() throws Exception {
        try (URLClassLoader shared =
                loaderOf(ClassLoader.getPlatformClassLoader(), classes.toUri().toURL())) {
            assertCollected(copyWithOwnExtrafun(shared));
            assertThat(sample(shared, "order").getClass().getClassLoader()).isSameAs(shared);
        }
    }

    private static WeakReference<ClassLoader> copyWithOwnExtrafun(ClassLoader shared) throws Exception {
        try (URLClassLoader loader = loaderOf(
                shared, XCopy.class.getProtectionDomain().getCodeSource().getLocation())) {
            Class<?> xcopy = loader.loadClass(XCopy.class.getName());
            for (Object value : List.of(sample(shared, "order"), sample(shared, "cart"))) {
                Object copier = xcopy.getMethod("of", Class.class).invoke(null, value.getClass());
                assertThat(xcopy.getMethod("copy", Object.class).invoke(copier, value))
                        .hasSameClassAs(value);
            }
            return new WeakReference<>(loader);
        }
    }

    private static void assertCollected(WeakReference<ClassLoader> loader) {
        await().atMost(Duration.ofSeconds(20)).until(() -> {
            System.gc();
            return loader.get() == null;
        });
    }
}
