package dev.extrafun.spring.http;

import static dev.extrafun.spring.http.Stall.assertStops;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.Tasks;
import dev.extrafun.testing.Signal;
import java.lang.reflect.Array;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.http.client.HttpComponentsClientHttpRequestFactoryBuilder;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.test.web.client.match.MockRestRequestMatchers;
import org.springframework.test.web.client.response.MockRestResponseCreators;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** Each way in which Boot builds a client gives a stoppable one, and keeps what the application asked for. */
@SuppressWarnings("removal") // RestTemplate
class BootClientsTest {

    private static final Class<?> TEMPLATE_BUILDER =
            BootClients.type("restclient.RestTemplateBuilder", "web.client.RestTemplateBuilder");

    interface Quotes {
        @GetExchange
        String quote(URI uri);
    }

    @ParameterizedTest
    @ValueSource(strings = {"http-components", "jetty", "reactor", "jdk", "simple"})
    void restClientsTemplatesAndServiceClientsStopInMidBody(String factory) {
        BootClients.application(factory).run(context -> {
            RestClient client = context.getBean(RestClient.Builder.class).build();
            RestTemplate template = build(context.getBean(TEMPLATE_BUILDER));
            Quotes quotes = HttpServiceProxyFactory.builderFor(RestClientAdapter.create(client))
                    .build()
                    .createClient(Quotes.class);

            for (Stall.Request request : List.<Stall.Request>of(
                    uri -> get(client, uri), uri -> template.getForObject(uri, String.class), quotes::quote)) {
                try (StallingServer server = new StallingServer()) {
                    assertThat(Tasks.within(Signal.PATIENCE, () -> request.send(server.uri("/ok"))))
                            .isEqualTo("ok");
                    assertStops(server, () -> request.send(server.uri("/long")));
                }
            }
        });
    }

    @Test
    void aFactoryThatTheApplicationGivesToABuilderIsStoppedToo() {
        BootClients.application().run(context -> {
            RestClient client = context.getBean(RestClient.Builder.class)
                    .clone()
                    .requestFactory(new BufferingClientHttpRequestFactory(new SimpleClientHttpRequestFactory()))
                    .requestInterceptor((request, body, execution) -> execution.execute(request, body))
                    .build();
            Object templates = context.getBean(TEMPLATE_BUILDER);
            RestTemplate template = build(TEMPLATE_BUILDER
                    .getMethod("requestFactory", Class.class)
                    .invoke(templates, SimpleClientHttpRequestFactory.class));

            assertStops(uri -> get(client, uri));
            assertStops(uri -> get(client.mutate().build(), uri));
            assertStops(uri -> template.getForObject(uri, String.class));
        });
    }

    @Test
    void aTemplateWhoseCustomizersWereReplacedIsStopped() {
        BootClients.application().run(context -> {
            Object none = Array.newInstance(
                    BootClients.type("restclient.RestTemplateCustomizer", "web.client.RestTemplateCustomizer"), 0);
            RestTemplate template = build(TEMPLATE_BUILDER
                    .getMethod("customizers", none.getClass())
                    .invoke(context.getBean(TEMPLATE_BUILDER), none));

            assertStops(uri -> template.getForObject(uri, String.class));
        });
    }

    /** Boot's {@code TestRestTemplate} turns cookies off only if it finds this class. */
    @Test
    void aTemplateBuilderKeepsItsFactoryBuilder() {
        BootClients.application("http-components")
                .run(context -> assertThat(TEMPLATE_BUILDER
                                .getMethod("requestFactoryBuilder")
                                .invoke(context.getBean(TEMPLATE_BUILDER)))
                        .isInstanceOf(HttpComponentsClientHttpRequestFactoryBuilder.class));
    }

    @Test
    void aMockedTemplateBuilderIsLeftAlone() {
        Object builder = Mockito.mock(TEMPLATE_BUILDER);

        assertThat(new HttpClientPostProcessor().postProcessAfterInitialization(builder, "builder"))
                .isSameAs(builder);
    }

    @Test
    void aBufferingFactoryThatIsABeanIsStopped() {
        BootClients.application()
                .withBean(
                        BufferingClientHttpRequestFactory.class,
                        () -> new BufferingClientHttpRequestFactory(new SimpleClientHttpRequestFactory()))
                .run(context -> {
                    RestTemplate template = new RestTemplate(context.getBean(BufferingClientHttpRequestFactory.class));

                    assertStops(uri -> template.getForObject(uri, String.class));
                });
    }

    @Test
    void theApplicationsOwnBuilderBeanIsStopped() {
        BootClients.application()
                .withBean(RestClient.Builder.class, RestClient::builder)
                .run(context -> {
                    RestClient client =
                            context.getBean(RestClient.Builder.class).build();

                    assertStops(uri -> get(client, uri));
                });
    }

    @Test
    void anSslBundleForOneClientIsUsedAndItsCallsAreStopped() {
        BootClients.application().run(context -> {
            Class<?> ssl = BootClients.type(
                    "restclient.autoconfigure.RestClientSsl", "autoconfigure.web.client.RestClientSsl");
            @SuppressWarnings("unchecked")
            Consumer<RestClient.Builder> bundle = (Consumer<RestClient.Builder>)
                    ssl.getMethod("fromBundle", String.class).invoke(context.getBean(ssl), "loopback");
            RestClient client =
                    context.getBean(RestClient.Builder.class).apply(bundle).build();

            try (StallingServer server = new StallingServer(true)) {
                assertStops(server, () -> get(client, server.uri("/headers")));
            }
        });
    }

    @Test
    void theApplicationsFactoryBuilderKeepsItsClassAndItsCustomizers() {
        Consumer<HttpClientBuilder> named = apache -> apache.setUserAgent("order-desk");
        HttpComponentsClientHttpRequestFactoryBuilder own =
                ClientHttpRequestFactoryBuilder.httpComponents().withHttpClientCustomizer(named);

        BootClients.application()
                .withBean(HttpComponentsClientHttpRequestFactoryBuilder.class, () -> own)
                .run(context -> {
                    RestClient client =
                            context.getBean(RestClient.Builder.class).build();

                    assertThat(context.getBean(ClientHttpRequestFactoryBuilder.class))
                            .isSameAs(own);
                    try (StallingServer server = new StallingServer()) {
                        assertStops(server, () -> get(client, server.uri("/headers")));
                        assertThat(server.requests).singleElement().asString().contains("user-agent: order-desk");
                    }
                });
    }

    @Test
    void aTemplatesFactoryCanStillBeCastToSetATimeout() {
        BootClients.application("simple").run(context -> {
            RestTemplate template = build(context.getBean(TEMPLATE_BUILDER));

            ((SimpleClientHttpRequestFactory) template.getRequestFactory()).setReadTimeout(20);

            try (StallingServer server = new StallingServer()) {
                assertThatThrownBy(() -> Tasks.within(
                                Signal.PATIENCE, () -> template.getForObject(server.uri("/headers"), String.class)))
                        .hasCauseInstanceOf(SocketTimeoutException.class);
            }
        });
    }

    @Test
    void aFactoryBeanIsStoppedAndKeepsItsClassAndLifeCycle() {
        PoolingHttpClientConnectionManager pool = Client.apachePool(1);

        BootClients.application()
                .withBean(
                        HttpComponentsClientHttpRequestFactory.class,
                        () -> new HttpComponentsClientHttpRequestFactory(Client.apache(pool)))
                .run(context -> {
                    var factory = context.getBean(HttpComponentsClientHttpRequestFactory.class);

                    assertStops(
                            uri -> factory.createRequest(uri, HttpMethod.GET).execute());
                });

        assertThat(pool.isClosed()).isTrue();
    }

    @Test
    void aMockServerCanBeBoundToTheBuilder() {
        BootClients.application().run(context -> {
            RestClient.Builder builder = context.getBean(RestClient.Builder.class);
            MockRestServiceServer.bindTo(builder)
                    .build()
                    .expect(MockRestRequestMatchers.anything())
                    .andRespond(MockRestResponseCreators.withSuccess().body("mocked"));

            assertThat(Tasks.within(Signal.PATIENCE, () -> get(builder.build(), URI.create("/quotes"))))
                    .isEqualTo("mocked");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"extrafun.tasks.cancel-http=false", "extrafun.tasks.enabled=false"})
    void switchedOffItLeavesCallsAlone(String setting) {
        BootClients.application("simple").withPropertyValues(setting).run(context -> {
            RestClient.Builder builder = context.getBean(RestClient.Builder.class);
            assertThat(builder).hasSameClassAs(RestClient.builder());
            try (StallingServer server = new StallingServer()) {
                Signal answered = new Signal();
                CancellableTask<?> task = Tasks.runWithCancel(() -> {
                    get(builder.build(), server.uri("/later"));
                    answered.fire();
                });
                server.stalled.await();

                task.cancel();
                server.resume.fire();

                answered.await();
            }
        });
    }

    @Test
    void outsideALimitARequestIsSpringsOwn() {
        BootClients.application("jdk").run(context -> {
            ClientHttpRequestFactory factory =
                    build(context.getBean(TEMPLATE_BUILDER)).getRequestFactory();

            assertThat(factory.createRequest(URI.create("http://127.0.0.1/"), HttpMethod.GET)
                            .getClass()
                            .getSimpleName())
                    .isEqualTo("JdkClientHttpRequest");
        });
    }

    private static String get(RestClient client, URI uri) {
        return client.get().uri(uri).retrieve().body(String.class);
    }

    private static RestTemplate build(Object templateBuilder) {
        return ReflectionTestUtils.invokeMethod(templateBuilder, "build");
    }
}
