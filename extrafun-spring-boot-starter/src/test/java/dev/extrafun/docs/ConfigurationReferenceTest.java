package dev.extrafun.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.text.Cases;
import java.io.IOException;
import java.lang.reflect.Parameter;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.core.io.UrlResource;

class ConfigurationReferenceTest {

    private static final Pattern MAP_VALUE = Pattern.compile("java.util.Map<java.lang.String,(.*)>");

    @Test
    void theReferenceListsEveryPropertyWithItsDefault() throws Exception {
        Map<String, String> documented = Page.of("docs/configuration.md")
                .find("(?m)^\\| `(.+?)` \\| (?:`(.*?)` )?\\|")
                .collect(toMap(row -> "extrafun." + row.group(1), row -> Objects.toString(row.group(2), "")));

        assertThat(documented).isNotEmpty().containsExactlyInAnyOrderEntriesOf(defaultsFromMetadata());
    }

    @ParameterizedTest
    @MethodSource("dev.extrafun.docs.Page#all")
    void everySettingShownExists(Page page) throws Exception {
        Set<String> known = defaultsFromMetadata().keySet();

        assertThat(Stream.of(page.settings())
                        .filter(setting -> setting.startsWith("extrafun."))
                        .map(setting -> setting.substring(0, setting.indexOf('=')))
                        .map(key -> key.replaceAll("(executors|loaders)\\.[^.]+", "$1.*"))
                        .map(key -> key.replaceAll("limits\\..+", "limits.*")))
                .allMatch(known::contains);
    }

    private static Map<String, String> defaultsFromMetadata() throws Exception {
        Map<String, String> defaults = new TreeMap<>();
        for (Map<?, ?> property : metadata()) {
            String name = (String) property.get("name");
            assertThat((String) property.get("description")).as(name).isNotBlank();
            Matcher map = MAP_VALUE.matcher((String) property.get("type"));
            if (!map.matches()) {
                defaults.put(name, Objects.toString(property.get("defaultValue"), ""));
                continue;
            }
            if (map.group(1).equals(String.class.getName())) {
                defaults.put(name + ".*", "");
                continue;
            }
            // The metadata stops at a map, and an IDE goes on in its value type, as this does.
            for (Parameter part :
                    Class.forName(map.group(1)).getDeclaredConstructors()[0].getParameters()) {
                DefaultValue value = part.getAnnotation(DefaultValue.class);
                defaults.put(
                        name + ".*." + Cases.decamelcase(part.getName()).replace('_', '-'),
                        value == null ? "" : value.value()[0]);
            }
        }
        return defaults;
    }

    private static List<Map<?, ?>> metadata() throws IOException {
        List<Map<?, ?>> properties = new ArrayList<>();
        for (URL file :
                Collections.list(ClassLoader.getSystemResources("META-INF/spring-configuration-metadata.json"))) {
            String json = new UrlResource(file).getContentAsString(UTF_8);
            for (Object entry :
                    (List<?>) JsonParserFactory.getJsonParser().parseMap(json).get("properties")) {
                if (entry instanceof Map<?, ?> property
                        && property.get("name").toString().startsWith("extrafun.")) {
                    properties.add(property);
                }
            }
        }
        return properties;
    }
}
