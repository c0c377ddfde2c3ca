package dev.extrafun.spring.http;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.Socket;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.http.StreamingHttpOutputMessage.Body;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;

/**
 * One call on an {@code HttpURLConnection}, which needs one kind of abort before the headers and another after them.
 *
 * <p>Either is safe only while a thread waits on the socket. At other moments the headers may just have come, or the body
 * may be complete and the socket already serving another call. So an abort starts a thread that waits for its moment.
 */
final class UrlConnectionExchange {

    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final HttpURLConnection connection;
    private final StoppableCall call;
    private final AtomicBoolean socketCut = new AtomicBoolean();

    // Each side writes its flag and then reads the other's, so at least one of them closes the socket.
    private volatile boolean unwanted;
    private volatile boolean answered;

    private volatile @Nullable Thread sender;

    UrlConnectionExchange(HttpURLConnection connection, StoppableCall call) {
        this.connection = connection;
        this.call = call;
    }

    ClientHttpResponse send(ClientHttpRequest request) throws IOException {
        ClientHttpResponse response = awaitHeaders(request);
        answered = true;
        if (unwanted) {
            cutSocket();
            throw abandoned();
        }
        return response;
    }

    private ClientHttpResponse awaitHeaders(ClientHttpRequest request) throws IOException {
        sender = Thread.currentThread();
        try {
            call.onAbort(this::abort);
            if (unwanted) {
                throw abandoned();
            }
            ClientHttpResponse response = request.execute();
            // Spring asks for these late and keeps them. Asked after an abort, the connection would send the request
            // again.
            response.getStatusCode();
            response.getHeaders();
            response.getBody();
            return response;
        } catch (IOException | RuntimeException e) {
            if (unwanted) {
                disconnect();
            }
            throw e;
        } finally {
            sender = null;
        }
    }

    /** Spring closes the output even if the body fails, and the server would take the part that it got for the whole. */
    Body wholeOrNotAtAll(Body body) {
        return output -> {
            try {
                body.writeTo(output);
            } catch (IOException | RuntimeException e) {
                if (unwanted || e instanceof InterruptedIOException) {
                    disconnect();
                }
                throw e;
            }
        };
    }

    /** Ends an exchange whose response nobody is going to read or close. */
    void abandon() {
        unwanted = true;
        if (answered) {
            cutSocket();
        } else {
            startThread(this::disconnectWhenSenderWaits);
        }
    }

    private void abort() {
        unwanted = true;
        startThread(answered ? this::cutWhenReaderWaits : this::disconnectWhenSenderWaits);
    }

    /** A disconnect does nothing while the socket is still connecting, hence the repeats. */
    private void disconnectWhenSenderWaits() {
        for (Thread thread = sender; thread != null; thread = sender) {
            // The caller writes the body, also when another thread sends the request.
            if ((waitsOnSocket(thread) || waitsOnSocket(call.busyThread())) && sender != null) {
                disconnect();
            }
            refuseToSend();
            LockSupport.parkNanos(RETRY_NANOS);
        }
    }

    /** If nobody is reading now, the abort is repeated when the response is closed, where Spring reads it to its end. */
    private void cutWhenReaderWaits() {
        for (Thread reader = call.busyThread(); reader != null; reader = call.busyThread()) {
            if (waitsOnSocket(reader) && reader.equals(call.busyThread())) {
                cutSocket();
                return;
            }
            LockSupport.parkNanos(RETRY_NANOS);
        }
    }

    private void disconnect() {
        try {
            connection.disconnect();
        } catch (RuntimeException ignored) {
            // The connection is not thread-safe, and the other thread has just dropped the socket itself.
        }
        refuseToSend();
    }

    /**
     * After the headers, {@code disconnect()} waits for the reader, and then leaves the socket to a thread that reads on.
     * Asking for the output after the input is a protocol error, on which the connection closes its socket at once.
     */
    private void cutSocket() {
        if (socketCut.compareAndSet(false, true)) {
            refuseToSend();
            try {
                connection.getOutputStream();
            } catch (IOException expected) {
                // The socket is closed now.
            }
        }
    }

    /** Keeps a connection without a socket from sending the request on its next one. */
    private void refuseToSend() {
        try {
            connection.setDoInput(false);
            connection.setDoOutput(false);
        } catch (IllegalStateException connected) {
            // It has a socket, which the caller is about to close.
        }
    }

    private static boolean waitsOnSocket(@Nullable Thread thread) {
        if (thread == null) {
            return false;
        }
        for (StackTraceElement frame : thread.getStackTrace()) {
            if (frame.getClassName().startsWith(Socket.class.getName())) {
                return true;
            }
        }
        return false;
    }

    private static void startThread(Runnable action) {
        Thread thread = new Thread(action, "extrafun-http-abort");
        thread.setDaemon(true);
        thread.start();
    }

    private static InterruptedIOException abandoned() {
        return new InterruptedIOException("The request was abandoned");
    }
}
