package dev.extrafun.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.ChildProcess;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Starts each version's packaged sample, and compares what it serves. */
class SampleRoutesTest {

    private static final String PORT_FOLLOWS = "Tomcat started on port ";

    @ParameterizedTest
    @MethodSource("dev.extrafun.compatibility.Version#releases")
    void noRouteOrSectionOfTheEndpointHasGone(Version release) throws Exception {
        Set<String> released = routesOf(release);

        assertThat(released).contains("GET /", "POST /payments", "GET /actuator/extrafun, section once");
        assertThat(routesOf(Version.TODAY)).containsAll(released);
    }

    private static Set<String> routesOf(Version version) throws Exception {
        List<String> arguments = List.of(
                "-jar",
                version.sampleJar().toString(),
                "--server.port=0",
                "--extrafun.store.type=memory",
                "--management.endpoints.web.exposure.include=mappings,extrafun");
        try (ChildProcess sample = Jvm.start(arguments, "Started OrderDeskApplication")) {
            String site = "http://127.0.0.1:" + portOf(sample);
            Set<String> routes = new TreeSet<>();
            for (JsonNode mapping : json(site + "/actuator/mappings").findValues("requestMappingConditions")) {
                for (JsonNode method : mapping.path("methods")) {
                    mapping.path("patterns").forEach(path -> routes.add(method.asString() + " " + path.asString()));
                }
            }
            json(site + "/actuator/extrafun")
                    .propertyNames()
                    .forEach(section -> routes.add("GET /actuator/extrafun, section " + section));
            if (get(site + "/").statusCode() == 200) {
                routes.add("GET /");
            }
            return routes;
        }
    }

    private static String portOf(ChildProcess sample) {
        return sample.output().stream()
                .filter(line -> line.contains(PORT_FOLLOWS))
                .map(line -> line.replaceFirst(".*" + PORT_FOLLOWS + "(\\d+).*", "$1"))
                .findFirst()
                .orElseThrow();
    }

    private static JsonNode json(String url) throws Exception {
        return JsonMapper.shared().readTree(get(url).body());
    }

    private static HttpResponse<String> get(String url) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url))
                .timeout(Duration.ofMinutes(1))
                .build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    }
}
