package dev.extrafun.spring.http;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;

/** A request that was created inside a limit. */
final class StoppableRequest implements ClientHttpRequest, StreamingHttpOutputMessage {

    private final ClientHttpRequest request;
    private final FactoryAdapter adapter;

    /** Takes one of Spring's own requests, which all stream their body. */
    StoppableRequest(ClientHttpRequest request, FactoryAdapter adapter) {
        this.request = request;
        this.adapter = adapter;
    }

    @Override
    public ClientHttpResponse execute() throws IOException {
        StoppableCall call = StoppableCall.begin();
        if (call == null) {
            return request.execute();
        }
        return new StoppableResponse(call.send(() -> adapter.execute(request, call)), call);
    }

    @Override
    public void setBody(Body body) {
        ((StreamingHttpOutputMessage) request).setBody(body);
    }

    @Override
    public OutputStream getBody() throws IOException {
        return request.getBody();
    }

    @Override
    public HttpHeaders getHeaders() {
        return request.getHeaders();
    }

    @Override
    public HttpMethod getMethod() {
        return request.getMethod();
    }

    @Override
    public URI getURI() {
        return request.getURI();
    }

    @Override
    public Map<String, Object> getAttributes() {
        return request.getAttributes();
    }
}
