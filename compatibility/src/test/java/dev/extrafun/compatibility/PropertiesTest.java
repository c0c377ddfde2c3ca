package dev.extrafun.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.lang.reflect.RecordComponent;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Compares the properties that each version's configuration metadata declares. */
class PropertiesTest {

    private static final Pattern MAP_OF_OUR_RECORDS =
            Pattern.compile("java\\.util\\.Map<java\\.lang\\.String,(dev\\.extrafun\\..*)>");

    @ParameterizedTest
    @MethodSource("dev.extrafun.compatibility.Version#releases")
    void noPropertyHasGone(Version release) throws Exception {
        Set<String> released = propertiesOf(release);

        assertThat(released).contains("extrafun.once.lease", "extrafun.optionals.loaders.*.ttl");
        assertThat(propertiesOf(Version.TODAY)).containsAll(released);
    }

    private static Set<String> propertiesOf(Version version) throws Exception {
        Set<String> names = new TreeSet<>();
        try (JarFile jar = new JarFile(version.autoconfigureJar().toFile());
                InputStream metadata = jar.getInputStream(jar.getEntry("META-INF/spring-configuration-metadata.json"));
                URLClassLoader classes = classesOf(version)) {
            for (JsonNode property : JsonMapper.shared().readTree(metadata).required("properties")) {
                String name = property.required("name").asString();
                names.add(name);
                // The metadata stops at a map, so the keys of its entries come from the record that they bind to.
                Matcher map = MAP_OF_OUR_RECORDS.matcher(property.path("type").asString(""));
                if (map.matches() && classes.loadClass(map.group(1)).isRecord()) {
                    for (RecordComponent key : classes.loadClass(map.group(1)).getRecordComponents()) {
                        names.add(name + ".*." + key.getName());
                    }
                }
            }
        }
        return names;
    }

    private static URLClassLoader classesOf(Version version) throws Exception {
        List<URL> jars = new ArrayList<>();
        for (Path jar : version.classPath()) {
            jars.add(jar.toUri().toURL());
        }
        return new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
