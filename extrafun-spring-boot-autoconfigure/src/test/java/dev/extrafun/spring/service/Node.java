package dev.extrafun.spring.service;

import dev.extrafun.testing.ChildProcess;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TcpProxy;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** One process of the service, which reaches its database through a proxy of its own. */
final class Node implements AutoCloseable {

    static final Duration LEASE = Duration.ofSeconds(1);

    final TcpProxy network;

    /** The highest ticket that a client has been given by this node, in any of its lives. */
    final AtomicLong acknowledgedTicket = new AtomicLong();

    private final String[] arguments;
    private ChildProcess process;

    /** Null while the node is down. */
    private volatile URI address;

    Node(String name, SqlServer database, ClearingHouse clearing) {
        network = new TcpProxy(database.address());
        arguments = new String[] {
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.datasource.url=" + database.through(network).url(),
            "--spring.datasource.hikari.maximum-pool-size=5",
            "--clearing.url=" + clearing.url(),
            "--extrafun.strict=true",
            "--extrafun.store.type=jdbc",
            "--extrafun.store.jdbc.initialize-schema=always",
            "--extrafun.once.lease=" + LEASE.toMillis() + "ms",
            "--extrafun.state.instance=" + name,
            "--logging.level.root=warn"
        };
    }

    void launch() {
        process = ChildProcess.java(PaymentService.class, arguments);
    }

    /** Returns the node's address, which clients do not know until {@link #admit} is called. */
    URI awaitReady() {
        String line = process.awaitLineContaining(PaymentService.READY);
        return URI.create("http://127.0.0.1:" + line.substring(line.lastIndexOf(' ') + 1));
    }

    void admit(URI ready) {
        address = ready;
    }

    URI address() {
        return address;
    }

    void signal(String name) {
        process.signal(name);
    }

    void kill() {
        process.kill();
        address = null;
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
        network.close();
    }
}
