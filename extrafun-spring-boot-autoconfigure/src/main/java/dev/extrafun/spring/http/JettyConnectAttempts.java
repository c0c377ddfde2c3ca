package dev.extrafun.spring.http;

import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.locks.Lock;
import org.eclipse.jetty.client.transport.HttpDestination;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.util.thread.AutoLock;

/**
 * The sockets that Jetty is connecting to one destination. They belong to its pool and not to a request, so they outlive
 * an abort.
 */
final class JettyConnectAttempts {

    private final HttpDestination destination;

    JettyConnectAttempts(HttpDestination destination) {
        this.destination = destination;
    }

    /** Closes the sockets soon, unless a request is waiting for one of them. */
    void giveUpIfUnwanted() {
        for (ManagedSelector selector : destination.getHttpClient().getContainedBeans(ManagedSelector.class)) {
            selector.submit(this::giveUpOn);
        }
    }

    private void giveUpOn(Selector selector) {
        for (SelectionKey key : List.copyOf(selector.keys())) {
            // While a socket connects, its attachment is the action that Jetty runs at the connect timeout.
            if (key.isValid()
                    && key.interestOps() == SelectionKey.OP_CONNECT
                    && key.attachment() instanceof Runnable timeOut
                    && leadsToDestination(timeOut)) {
                whileNoRequestCanQueue(() -> timeOutIfUnwanted(key, timeOut));
            }
        }
    }

    private void timeOutIfUnwanted(SelectionKey key, Runnable timeOut) {
        if (destination.getQueuedRequestCount() == 0) {
            timeOut.run();
            if (!key.isValid()) {
                // Jetty has gone on to the host's next address, if there is one.
                giveUpIfUnwanted();
            }
        }
    }

    private boolean leadsToDestination(Object attempt) {
        return new PrivateField(attempt.getClass(), "attachment").get(attempt) instanceof Map<?, ?> context
                && context.containsValue(destination);
    }

    /** A failed attempt fails every request in the queue, so none may enter it between our look and the failure. */
    private void whileNoRequestCanQueue(Runnable action) {
        Queue<?> queue = destination.getHttpExchanges();
        Object entrance = new PrivateField(queue.getClass(), "_tailLock").get(queue);
        if (entrance instanceof AutoLock sinceJetty12Point1) {
            try (AutoLock held = sinceJetty12Point1.lock()) {
                action.run();
            }
        } else if (entrance instanceof Lock lock) {
            lock.lock();
            try {
                action.run();
            } finally {
                lock.unlock();
            }
        }
    }
}
