package dev.extrafun.spring.http;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.time.Duration;
import javax.net.ssl.HttpsURLConnection;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.StreamingHttpOutputMessage.Body;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;

/**
 * {@code HttpURLConnection}. Nothing can reach its socket while it connects, unless it does so on a virtual thread. So the
 * attempt is given no more time than the limit has left, and a task, which can be cancelled sooner, has another thread
 * make it.
 */
final class UrlConnectionAdapter implements FactoryAdapter {

    private static final int DEFAULT_CONNECT_MILLIS = Integer.getInteger("sun.net.client.defaultConnectTimeout", 0);

    private final PrivateField urlConnection = PrivateField.ofRequest("SimpleClientHttpRequest", "connection");
    private final PrivateField streamedBody = PrivateField.ofRequest("SimpleClientHttpRequest", "body");

    @Override
    public ClientHttpResponse execute(ClientHttpRequest request, StoppableCall call) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) urlConnection.get(request);
        call.timeLeft().ifPresent(left -> shortenConnectTimeout(connection, left));
        if (connection.getDoOutput() && connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(AbortableTlsSockets.from(secure.getSSLSocketFactory()));
        }
        UrlConnectionExchange exchange = new UrlConnectionExchange(connection, call);
        SendingThread sender = call.canBeCancelled() && !isVirtual(Thread.currentThread()) ? new SendingThread() : null;
        if (streamedBody.getOrNull(request) instanceof Body body) {
            Body guarded = exchange.wholeOrNotAtAll(sender == null ? body : sender.writtenByCaller(body));
            ((StreamingHttpOutputMessage) request).setBody(guarded);
        }
        return sender == null ? exchange.send(request) : sender.await(() -> exchange.send(request), exchange::abandon);
    }

    private static void shortenConnectTimeout(HttpURLConnection connection, Duration left) {
        int configured = connection.getConnectTimeout() > 0 ? connection.getConnectTimeout() : DEFAULT_CONNECT_MILLIS;
        // Rounded up, so that the attempt never ends before the limit.
        long millis = left.toMillis() + 2;
        if (millis < (configured > 0 ? configured : Integer.MAX_VALUE)) {
            connection.setConnectTimeout((int) millis);
        }
    }

    /** {@code Thread.isVirtual()} is missing in Java 17. */
    private static boolean isVirtual(Thread thread) {
        return thread.getClass().getName().equals("java.lang.VirtualThread");
    }
}
