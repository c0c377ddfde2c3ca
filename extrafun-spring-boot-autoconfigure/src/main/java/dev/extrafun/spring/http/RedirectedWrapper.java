package dev.extrafun.spring.http;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.Objects;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.util.ReflectionUtils;

/** Has a wrapper, such as Spring's buffering factory, create its requests from a stoppable form of its delegate. */
final class RedirectedWrapper extends AbstractClientHttpRequestFactoryWrapper {

    private final Method createRequest = Objects.requireNonNull(ReflectionUtils.findMethod(
            AbstractClientHttpRequestFactoryWrapper.class,
            "createRequest",
            URI.class,
            HttpMethod.class,
            ClientHttpRequestFactory.class));
    private final ClientHttpRequestFactory stoppableDelegate;

    RedirectedWrapper(AbstractClientHttpRequestFactoryWrapper wrapper, ClientHttpRequestFactory stoppableDelegate) {
        super(wrapper);
        this.stoppableDelegate = stoppableDelegate;
        ReflectionUtils.makeAccessible(createRequest);
    }

    @Override
    protected ClientHttpRequest createRequest(URI uri, HttpMethod method, ClientHttpRequestFactory wrapper)
            throws IOException {
        try {
            return (ClientHttpRequest) createRequest.invoke(wrapper, uri, method, stoppableDelegate);
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            }
            ReflectionUtils.handleReflectionException(e);
            throw new IllegalStateException(e);
        }
    }
}
