package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.spring.task.TaskAutoConfiguration;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.WithTimeout;
import feign.Feign;
import feign.RequestLine;
import feign.hc5.ApacheHttp5Client;
import java.net.URI;
import java.time.Duration;
import okhttp3.OkHttpClient;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.stereotype.Service;
import org.springframework.web.client.RestClient;

/** The examples of docs/http-clients.md. */
class HttpDocsTest {

    static @Service class Supplier {

        private final RestClient client;

        Supplier(RestClient.Builder builder, @Value("${supplier.url}") String url) {
            this.client = builder.baseUrl(url).build();
        }

        @WithTimeout("300ms")
        public String quote(String part) {
            return client.get().uri("?part={part}", part).retrieve().body(String.class);
        }
    }

    interface Quotes {
        @RequestLine("GET")
        String quote();
    }

    @Test
    void aClientThatBootBuilds() throws Exception {
        try (StallingServer server = new StallingServer()) {
            BootClients.application()
                    .withConfiguration(AutoConfigurations.of(TaskAutoConfiguration.class))
                    .withPropertyValues("supplier.url=" + server.uri("/headers"))
                    .withUserConfiguration(Supplier.class)
                    .run(context -> {
                        Supplier supplier = context.getBean(Supplier.class);

                        assertThatThrownBy(() -> supplier.quote("bolts")).isInstanceOf(DeadlineExceededException.class);

                        assertThat(Stall.becomesTrue(() -> server.stalling.get() == 0))
                                .isTrue();
                    });
        }
    }

    @Test
    void clientsBuiltByHand() throws Exception {
        ClientHttpRequestFactory factory = StoppableHttp.requestFactory(new HttpComponentsClientHttpRequestFactory());
        CloseableHttpClient apache = StoppableHttp.apache(HttpClients.createDefault());
        OkHttpClient okHttp = StoppableHttp.okHttp(new OkHttpClient());

        RestClient spring = RestClient.builder().requestFactory(factory).build();
        Stall.assertStops(Client.calling(spring)::get);
        Stall.assertStops(Client.calling(apache)::get);
        Stall.assertStops(Client.calling(okHttp)::get);
        Stall.assertStops(uri -> {
            String url = uri.toString();
            Quotes quotes =
                    Feign.builder().client(new ApacheHttp5Client(apache)).target(Quotes.class, url);
            return quotes.quote();
        });
    }

    @Test
    void aCallDuringCleanUp() throws Exception {
        try (StallingServer server = new StallingServer()) {
            RestClient client = RestClient.builder()
                    .requestFactory(StoppableHttp.requestFactory(new HttpComponentsClientHttpRequestFactory()))
                    .build();
            URI order = server.uri("/headers");
            URI reservation = server.uri("/ok");

            Stall.assertStops(server, () -> {
                try {
                    return client.post().uri(order).retrieve().toBodilessEntity();
                } finally {
                    Tasks.shielded(() -> Tasks.within(
                            Duration.ofSeconds(5),
                            () -> client.delete().uri(reservation).retrieve().toBodilessEntity()));
                }
            });

            assertThat(server.requests).last().asString().startsWith("delete /ok");
        }
    }
}
