package dev.extrafun.spring.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpResponse;

/** The response to a {@link StoppableRequest}. */
final class StoppableResponse implements ClientHttpResponse {

    private final ClientHttpResponse response;
    private final StoppableCall call;

    StoppableResponse(ClientHttpResponse response, StoppableCall call) {
        this.response = response;
        this.call = call;
    }

    @Override
    public HttpStatusCode getStatusCode() throws IOException {
        return response.getStatusCode();
    }

    @Override
    public String getStatusText() throws IOException {
        return response.getStatusText();
    }

    @Override
    public HttpHeaders getHeaders() {
        return response.getHeaders();
    }

    @Override
    public InputStream getBody() throws IOException {
        return new StoppableInputStream(call.run(response::getBody), response, call);
    }

    @Override
    public void close() {
        try {
            call.close(response::close);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
