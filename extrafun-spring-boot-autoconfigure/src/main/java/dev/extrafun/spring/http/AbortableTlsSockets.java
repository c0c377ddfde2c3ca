package dev.extrafun.spring.http;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import java.util.WeakHashMap;
import javax.net.ssl.SSLSocketFactory;

/**
 * Makes TLS sockets that can be closed while a write is stuck. An ordinary one waits for that write, in order to send its
 * closing message after it.
 */
final class AbortableTlsSockets extends SSLSocketFactory {

    /** {@code HttpURLConnection} reuses a connection only for the very factory that made it. Guarded by itself. */
    private static final Map<SSLSocketFactory, WeakReference<SSLSocketFactory>> BY_ORIGINAL = new WeakHashMap<>();

    private final SSLSocketFactory original;

    private AbortableTlsSockets(SSLSocketFactory original) {
        this.original = original;
    }

    static SSLSocketFactory from(SSLSocketFactory original) {
        synchronized (BY_ORIGINAL) {
            WeakReference<SSLSocketFactory> known = BY_ORIGINAL.get(original);
            SSLSocketFactory abortable = known == null ? null : known.get();
            if (abortable == null) {
                abortable = new AbortableTlsSockets(original);
                BY_ORIGINAL.put(original, new WeakReference<>(abortable));
            }
            return abortable;
        }
    }

    private static Socket withoutLinger(Socket socket) throws IOException {
        socket.setSoLinger(true, 0);
        return socket;
    }

    @Override
    public Socket createSocket() throws IOException {
        return withoutLinger(original.createSocket());
    }

    @Override
    public Socket createSocket(Socket tunnel, String host, int port, boolean autoClose) throws IOException {
        return withoutLinger(original.createSocket(tunnel, host, port, autoClose));
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return withoutLinger(original.createSocket(host, port));
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress localHost, int localPort) throws IOException {
        return withoutLinger(original.createSocket(host, port, localHost, localPort));
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        return withoutLinger(original.createSocket(host, port));
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) throws IOException {
        return withoutLinger(original.createSocket(host, port, localHost, localPort));
    }

    @Override
    public String[] getDefaultCipherSuites() {
        return original.getDefaultCipherSuites();
    }

    @Override
    public String[] getSupportedCipherSuites() {
        return original.getSupportedCipherSuites();
    }
}
