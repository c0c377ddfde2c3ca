package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.task.Tasks;
import dev.extrafun.testing.Signal;
import java.io.File;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

/** No HTTP library is a required dependency. */
class WithoutLibrariesTest {

    private static final List<String> LIBRARIES =
            List.of("httpclient5", "httpcore5", "jetty-", "reactor-netty", "netty-", "okhttp", "okio");

    @Test
    void withoutSpringWebNothingIsConfigured() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(StoppableHttpAutoConfiguration.class))
                .withClassLoader(new FilteredClassLoader("org.springframework.web"))
                .run(context -> assertThat(context).doesNotHaveBean(StoppableHttpAutoConfiguration.class));
    }

    @Test
    @SuppressWarnings("unchecked")
    void theClientsOfTheJdkNeedNoOther() throws Exception {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            File file = new File(entry);
            if (LIBRARIES.stream().noneMatch(file.getName()::startsWith)) {
                path.add(file.toURI().toURL());
            }
        }
        ClassLoader original = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader bare = new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
                StallingServer server = new StallingServer()) {
            assertThat(bare.getResource("okhttp3/OkHttpClient.class")).isNull();
            Thread.currentThread().setContextClassLoader(bare);
            var calls = (Function<URI, String>)
                    bare.loadClass(Calls.class.getName()).getConstructor().newInstance();

            assertThat(calls.apply(server.uri("/ok"))).isEqualTo("okok");
        } finally {
            Thread.currentThread().setContextClassLoader(original);
        }
    }

    public static final class Calls implements Function<URI, String> {

        @Override
        public String apply(URI uri) {
            var builder = (RestClient.Builder)
                    new HttpClientPostProcessor().postProcessAfterInitialization(RestClient.builder(), "builder");
            RestClient byDefault = builder.build();
            RestClient byHand = RestClient.builder()
                    .requestFactory(StoppableHttp.requestFactory(new SimpleClientHttpRequestFactory()))
                    .build();
            return Tasks.within(Signal.PATIENCE, () -> get(byDefault, uri) + get(byHand, uri));
        }

        private static String get(RestClient client, URI uri) {
            return client.get().uri(uri).retrieve().body(String.class);
        }
    }
}
