package dev.extrafun.spring.http;

import java.util.Objects;
import okhttp3.OkHttpClient;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.springframework.http.client.ClientHttpRequestFactory;

/**
 * Makes an HTTP client that was built by hand stoppable: when the work that is making a call is cancelled or expires, the
 * call ends with an {@link java.io.InterruptedIOException} and its connection is closed. The clients that Boot builds need
 * none of this.
 *
 * <p>Use the client that a method returns in place of its argument, whose settings and connections it shares. Outside a
 * limit, and in one that does not interrupt, it behaves as the argument does. Each method needs only its own library, and
 * none depends on {@code extrafun.tasks.cancel-http}.
 */
public final class StoppableHttp {

    private StoppableHttp() {}

    /**
     * For Spring's factories for Apache HttpClient 5, Jetty, Reactor Netty, the JDK's client and {@code HttpURLConnection},
     * also inside a wrapper such as {@code BufferingClientHttpRequestFactory}.
     *
     * @throws IllegalArgumentException for any other factory
     */
    public static ClientHttpRequestFactory requestFactory(ClientHttpRequestFactory factory) {
        ClientHttpRequestFactory stoppable =
                RequestFactories.wrapKeepingClass(Objects.requireNonNull(factory, "factory must not be null"));
        if (!RequestFactories.isStoppable(stoppable)) {
            throw new IllegalArgumentException(
                    "The calls of " + factory.getClass().getName()
                            + " cannot be aborted. Pass the factory of Spring's that it delegates to, or wrap its client with"
                            + " StoppableHttp.apache or StoppableHttp.okHttp.");
        }
        return stoppable;
    }

    /** For Apache HttpClient 5's classic client, and so for Feign's {@code ApacheHttp5Client}. Closing one closes both. */
    public static CloseableHttpClient apache(CloseableHttpClient client) {
        return StoppableApacheClient.wrap(Objects.requireNonNull(client, "client must not be null"));
    }

    /** For OkHttp, and so for Feign's client for it. It covers {@code execute()}; an enqueued call runs in no limit. */
    public static OkHttpClient okHttp(OkHttpClient client) {
        return OkHttpInterceptor.addTo(Objects.requireNonNull(client, "client must not be null"));
    }
}
