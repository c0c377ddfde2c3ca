package dev.extrafun.spring.http;

import java.io.IOException;
import java.io.InterruptedIOException;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.transport.HttpExchange;
import org.eclipse.jetty.client.transport.HttpRequest;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;

/** Jetty's client. An interrupt frees the caller, but only an abort ends the request. */
final class JettyAdapter implements FactoryAdapter {

    private final PrivateField jettyRequest = PrivateField.ofRequest("JettyClientHttpRequest", "request");

    @Override
    public ClientHttpResponse execute(ClientHttpRequest request, StoppableCall call) throws IOException {
        Request abortable = (Request) jettyRequest.get(request);
        call.onAbort(() -> abort(abortable));
        return request.execute();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // an abort must not wait
    private static void abort(Request request) {
        if (request.getAbortCause() != null) {
            return;
        }
        request.abort(new InterruptedIOException("The work was cancelled or has expired"));
        if (request instanceof HttpRequest sent) {
            // After a redirect, the last exchange may be for another host.
            HttpExchange last = sent.getConversation().getExchanges().peekLast();
            if (last != null) {
                new JettyConnectAttempts(last.getHttpDestination()).giveUpIfUnwanted();
            }
        }
    }
}
