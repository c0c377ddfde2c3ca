package dev.extrafun.spring.http;

import java.io.IOException;
import java.io.InputStream;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;

/** The JDK's client. Up to the headers the interrupt cancels the exchange, but on Java 17 a read of the body ignores it. */
final class JdkAdapter implements FactoryAdapter {

    @Override
    public ClientHttpResponse execute(ClientHttpRequest request, StoppableCall call) throws IOException {
        ClientHttpResponse response = request.execute();
        InputStream body = response.getBody();
        call.onAbort(() -> close(body));
        return response;
    }

    private static void close(InputStream body) {
        try {
            body.close();
        } catch (IOException ignored) {
            // The reader is told of the stop, which matters more than how the connection ended.
        }
    }
}
