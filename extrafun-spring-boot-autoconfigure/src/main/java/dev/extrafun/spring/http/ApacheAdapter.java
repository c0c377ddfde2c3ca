package dev.extrafun.spring.http;

import java.io.IOException;
import org.apache.hc.core5.concurrent.Cancellable;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;

/** Apache HttpClient 5, whose request can be cancelled in every phase. */
final class ApacheAdapter implements FactoryAdapter {

    private final PrivateField apacheRequest = PrivateField.ofRequest("HttpComponentsClientHttpRequest", "httpRequest");

    @Override
    public ClientHttpResponse execute(ClientHttpRequest request, StoppableCall call) throws IOException {
        if (apacheRequest.get(request) instanceof Cancellable cancellable) {
            call.onAbort(cancellable::cancel);
        }
        return request.execute();
    }
}
