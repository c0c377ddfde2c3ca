package dev.extrafun.spring.http;

import dev.extrafun.task.TaskContext;
import dev.extrafun.task.internal.Limit;
import java.io.IOException;
import java.net.URI;
import org.springframework.http.HttpMethod;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;

/** Wraps the requests that are created inside a limit, and hands out the others as they are. */
final class StoppableRequestFactory extends AbstractClientHttpRequestFactoryWrapper {

    private final FactoryAdapter adapter;

    StoppableRequestFactory(ClientHttpRequestFactory factory, FactoryAdapter adapter) {
        super(factory);
        this.adapter = adapter;
    }

    @Override
    protected ClientHttpRequest createRequest(URI uri, HttpMethod method, ClientHttpRequestFactory factory)
            throws IOException {
        adapter.prepareFactory();
        ClientHttpRequest request = factory.createRequest(uri, method);
        return TaskContext.current() instanceof Limit && isSpringsOwn(request)
                ? new StoppableRequest(request, adapter)
                : request;
    }

    /** A subclass of the factory may create requests that the adapter does not know. */
    private static boolean isSpringsOwn(ClientHttpRequest request) {
        return request instanceof StreamingHttpOutputMessage
                && request.getClass().getPackageName().equals(ClientHttpRequest.class.getPackageName());
    }
}
