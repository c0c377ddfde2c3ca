package dev.extrafun.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jetbrains.kotlin.cli.common.ExitCode;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Classes from the real compiler. Boot's builds give it {@code -java-parameters}, and others do not. */
@Tag("slow")
class KotlinClassesTest {

    private static final String SOURCE = """
            import com.fasterxml.jackson.annotation.*
            import java.util.concurrent.ConcurrentHashMap

            @JvmInline value class Id(val text: String)
            data class Sku(val code: String)
            data class Line(val sku: Sku, val from: String, val to: String, val count: Int = 1,
                @param:JsonProperty("wrapped") val isGift: Boolean = false)
            data class Defaults(val name: String = "none", val tags: List<String> = emptyList())

            @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
            sealed interface Status
            object Pending : Status
            data class Paid(val cents: Long) : Status

            data class Order(
                val id: Id,
                val lines: List<Line>,
                val stock: Map<Sku, Int>,
                val history: List<Status>,
                val defaults: Defaults,
                val note: String?,
            ) {
                val hits: MutableMap<String, Long> = ConcurrentHashMap()
                val total by lazy { lines.sumOf { it.count } }
            }

            fun sample() = Order(
                Id("o1"), listOf(Line(Sku("A1"), "here", "there", 2, true)), mapOf(Sku("A1") to 3),
                listOf(Pending, Paid(5)), Defaults("d"), null,
            ).apply { hits["a"] = total.toLong() }
            """;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void dataClassesComeBackEqual(boolean parameterNames, @TempDir Path directory) throws Exception {
        try (URLClassLoader loader = compile(directory, parameterNames)) {
            Object order = loader.loadClass("OrdersKt").getMethod("sample").invoke(null);

            Codecs.Trip<Object> trip = Codecs.SHARED.assertEqualFrom(
                    "{'defaults':{'name':'d','tags':[]},'history':[{'@type':'Pending'},{'@type':'Paid','cents':5}],"
                            + "'hits':{'a':2},'id':'o1','lines':[{'count':2,'from':'here',"
                            + "'sku':{'code':'A1'},'to':'there','wrapped':true}],'note':null,'stock':{'A1':3}}",
                    order);

            for (Object copy : trip.copies()) {
                assertThat(order.getClass().getMethod("getHits").invoke(copy))
                        .isInstanceOf(ConcurrentHashMap.class)
                        .isEqualTo(Map.of("a", 2L));
                assertThat(order.getClass().getMethod("getTotal").invoke(copy)).isEqualTo(2);
            }
        }
    }

    private static URLClassLoader compile(Path directory, boolean parameterNames) throws Exception {
        Path source = Files.writeString(directory.resolve("Orders.kt"), SOURCE);
        Path classes = directory.resolve("classes");
        List<String> arguments = new ArrayList<>(List.of(
                "-no-stdlib",
                "-no-reflect",
                "-nowarn",
                "-jvm-target",
                "17",
                "-Xdisable-default-scripting-plugin",
                "-cp",
                jarOf(kotlin.Unit.class) + File.pathSeparator + jarOf(JsonProperty.class),
                "-d",
                classes.toString(),
                source.toString()));
        if (parameterNames) {
            arguments.add("-java-parameters");
        }
        assertThat(new K2JVMCompiler().exec(System.err, arguments.toArray(String[]::new)))
                .isEqualTo(ExitCode.OK);
        return new URLClassLoader(new URL[] {classes.toUri().toURL()}, KotlinClassesTest.class.getClassLoader());
    }

    private static Path jarOf(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
