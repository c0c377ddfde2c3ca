package dev.extrafun.spring.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import feign.Feign;
import feign.RequestLine;
import feign.hc5.ApacheHttp5Client;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.X509TrustManager;
import okhttp3.OkHttpClient;
import okhttp3.RequestBody;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JettyClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.web.client.RestClient;
import reactor.netty.resources.ConnectionProvider;

/** The rows of the table in the docs. Each client is built once, trusts the test's certificate, and is patient. */
enum Client {
    APACHE("Apache HttpClient 5", "http-components"),
    JETTY("Jetty", "jetty"),
    REACTOR("Reactor Netty", "reactor"),
    JDK("the JDK's `HttpClient`", "jdk"),
    URL_CONNECTION("`HttpURLConnection`", "simple"),
    APACHE_BY_HAND("Apache HttpClient 5, by hand", null),
    OK_HTTP("OkHttp, by hand", null),
    FEIGN_ON_APACHE("Feign on Apache", null),
    FEIGN_ON_OK_HTTP("Feign on OkHttp", null);

    final String row;

    /** The name of the request factory in Boot's properties. */
    final String factory;

    @SuppressWarnings("ImmutableEnumChecker") // built on first use
    private Caller shared;

    Client(String row, String factory) {
        this.row = row;
        this.factory = factory;
    }

    /** Makes one call, a POST if it has a body, and tells when the response's first byte has been read. */
    interface Caller {

        String call(URI uri, byte[] body, Runnable firstByte) throws IOException;

        default String get(URI uri) throws IOException {
            return call(uri, null, () -> {});
        }
    }

    synchronized Caller caller() {
        if (shared == null) {
            shared = switch (this) {
                case APACHE, JETTY, REACTOR, JDK, URL_CONNECTION -> calling(builtByBoot());
                case APACHE_BY_HAND -> calling(StoppableHttp.apache(apache(apachePool(5))));
                case OK_HTTP -> calling(StoppableHttp.okHttp(okHttp()));
                case FEIGN_ON_APACHE -> feignOn(new ApacheHttp5Client(StoppableHttp.apache(apache(apachePool(5)))));
                case FEIGN_ON_OK_HTTP -> feignOn(new feign.okhttp.OkHttpClient(StoppableHttp.okHttp(okHttp())));
            };
        }
        return shared;
    }

    /** A client whose pool has {@code size} connections; null for one that never waits for a connection. */
    Caller pooled(int size) {
        return switch (this) {
            case APACHE -> calling(new HttpComponentsClientHttpRequestFactory(apache(apachePool(size))));
            case JETTY -> calling(jetty(size));
            case REACTOR -> {
                ConnectionProvider pool = ConnectionProvider.builder("test")
                        .maxConnections(size)
                        .pendingAcquireMaxCount(-1)
                        .build();
                yield calling(new ReactorClientHttpRequestFactory(reactor.netty.http.client.HttpClient.create(pool)));
            }
            case APACHE_BY_HAND -> calling(StoppableHttp.apache(apache(apachePool(size))));
            case FEIGN_ON_APACHE -> feignOn(new ApacheHttp5Client(StoppableHttp.apache(apache(apachePool(size)))));
            case JDK, URL_CONNECTION, OK_HTTP, FEIGN_ON_OK_HTTP -> null;
        };
    }

    private RestClient builtByBoot() {
        AtomicReference<RestClient> client = new AtomicReference<>();
        BootClients.application(factory)
                .withPropertyValues(BootClients.setting("ssl.bundle=loopback"))
                .run(context ->
                        client.set(context.getBean(RestClient.Builder.class).build()));
        return client.get();
    }

    static PoolingHttpClientConnectionManager apachePool(int size) {
        return PoolingHttpClientConnectionManagerBuilder.create()
                .setTlsSocketStrategy(new DefaultClientTlsStrategy(TestCertificate.BUNDLE.createSslContext()))
                .setMaxConnPerRoute(size)
                .build();
    }

    static CloseableHttpClient apache(PoolingHttpClientConnectionManager pool) {
        return HttpClients.custom().setConnectionManager(pool).build();
    }

    private static ClientHttpRequestFactory jetty(int size) {
        org.eclipse.jetty.client.HttpClient jetty = new org.eclipse.jetty.client.HttpClient();
        jetty.setMaxConnectionsPerDestination(size);
        JettyClientHttpRequestFactory factory = new JettyClientHttpRequestFactory(jetty);
        factory.setReadTimeout(Duration.ofMinutes(5));
        return factory;
    }

    static OkHttpClient okHttp() {
        X509TrustManager trust =
                (X509TrustManager) TestCertificate.BUNDLE.getManagers().getTrustManagers()[0];
        return new OkHttpClient.Builder()
                .sslSocketFactory(TestCertificate.BUNDLE.createSslContext().getSocketFactory(), trust)
                .connectTimeout(Duration.ofMinutes(5))
                .readTimeout(Duration.ofMinutes(5))
                .writeTimeout(Duration.ofMinutes(5))
                .build();
    }

    static Caller calling(ClientHttpRequestFactory factory) {
        return calling(RestClient.builder()
                .requestFactory(StoppableHttp.requestFactory(factory))
                .build());
    }

    static Caller calling(RestClient client) {
        return (uri, body, firstByte) -> (body == null
                        ? client.get().uri(uri)
                        : client.post().uri(uri).body(body))
                .exchange((request, response) -> read(response.getBody(), firstByte));
    }

    static Caller calling(CloseableHttpClient client) {
        return (uri, body, firstByte) -> {
            HttpUriRequestBase request = new HttpUriRequestBase(body == null ? "GET" : "POST", uri);
            if (body != null) {
                request.setEntity(new ByteArrayEntity(body, null));
            }
            return client.execute(
                    request,
                    response -> response.getEntity() == null
                            ? ""
                            : read(response.getEntity().getContent(), firstByte));
        };
    }

    static Caller calling(OkHttpClient client) {
        return (uri, body, firstByte) -> {
            okhttp3.Request.Builder request = new okhttp3.Request.Builder().url(uri.toString());
            if (body != null) {
                request.post(RequestBody.create(body));
            }
            try (okhttp3.Response response = client.newCall(request.build()).execute()) {
                return read(response.body().byteStream(), firstByte);
            }
        };
    }

    static Caller feignOn(feign.Client client) {
        FeignApi api = Feign.builder()
                .client(client)
                .options(new feign.Request.Options(5, TimeUnit.MINUTES, 5, TimeUnit.MINUTES, true))
                .target(feign.Target.EmptyTarget.create(FeignApi.class));
        return (uri, body, firstByte) -> {
            try (feign.Response response = body == null ? api.get(uri) : api.post(uri, body)) {
                return response.body() == null ? "" : read(response.body().asInputStream(), firstByte);
            }
        };
    }

    private static String read(InputStream body, Runnable firstByte) throws IOException {
        int first = body.read();
        firstByte.run();
        return first < 0 ? "" : (char) first + new String(body.readAllBytes(), US_ASCII);
    }

    interface FeignApi {

        @RequestLine("GET")
        feign.Response get(URI uri);

        @RequestLine("POST")
        feign.Response post(URI uri, byte[] body);
    }
}
