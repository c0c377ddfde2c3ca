package dev.extrafun.spring.http;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketAddress;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.util.StreamUtils;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelPipelineConfigurer;
import reactor.netty.Connection;
import reactor.netty.ConnectionObserver;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.client.HttpClientConfig;
import reactor.netty.http.client.HttpClientRequest;
import reactor.util.context.Context;

/**
 * Reactor Netty. An interrupt cancels the wait for the pool or for the headers. It reaches neither a connection that is
 * still being opened, nor a response that has just arrived, nor on Spring 6 a read of the body.
 */
final class ReactorAdapter implements FactoryAdapter {

    /** Spring subscribes inside {@code execute()}, and takes no argument that could carry the call. */
    private static final ThreadLocal<Exchange> SUBSCRIBING = new ThreadLocal<>();

    private final PrivateField client = new PrivateField(ReactorClientHttpRequestFactory.class, "httpClient");
    private final PrivateField channelSetUp = new PrivateField(HttpClientConfig.class, "doOnChannelInit");
    private final Object factory;

    ReactorAdapter(Object factory) {
        this.factory = factory;
    }

    /**
     * The channel's set-up is part of the pool's key, so calls outside a limit use the same client, or there would be two
     * pools. The factory makes a new client when it restarts, hence the check before each request.
     */
    @Override
    public void prepareFactory() {
        if (client.getOrNull(factory) instanceof HttpClient original
                && !(original.configuration().doOnChannelInit() instanceof ChannelWatcher)) {
            HttpClient copy =
                    original.mapConnect(ReactorAdapter::watchResponse).doOnRequest(ReactorAdapter::watchUpload);
            // HttpClient.doOnChannelInit would give each copy of one client a key, and so a pool, of its own.
            channelSetUp.set(
                    copy.configuration(),
                    new ChannelWatcher(original.configuration().doOnChannelInit()));
            client.set(factory, copy);
        }
    }

    @Override
    public ClientHttpResponse execute(ClientHttpRequest request, StoppableCall call) throws IOException {
        Exchange exchange = new Exchange(call);
        ClientHttpResponse response;
        SUBSCRIBING.set(exchange);
        try {
            response = request.execute();
        } finally {
            SUBSCRIBING.remove();
        }
        exchange.closeOnAbort(response.getBody());
        return response;
    }

    private static Mono<? extends Connection> watchResponse(Mono<? extends Connection> response) {
        Exchange exchange = SUBSCRIBING.get();
        return exchange == null
                ? response
                : response.doOnNext(exchange::disposeOnAbort).contextWrite(Context.of(Exchange.class, exchange));
    }

    private static void watchUpload(HttpClientRequest request, Connection connection) {
        request.currentContextView()
                .<Exchange>getOrEmpty(Exchange.class)
                .ifPresent(exchange -> exchange.dropQueuedBytesOnAbort(connection.channel()));
    }

    /** Shows each new channel to the call for which it is opened. */
    private record ChannelWatcher(ChannelPipelineConfigurer original) implements ChannelPipelineConfigurer {

        @Override
        public void onChannelInit(ConnectionObserver observer, Channel channel, @Nullable SocketAddress address) {
            original.onChannelInit(observer, channel, address);
            observer.currentContext()
                    .<Exchange>getOrEmpty(Exchange.class)
                    .ifPresent(exchange -> exchange.closeOnAbortWhileOpening(channel));
        }
    }

    /** The aborts of one call. Those that close run on the channel's event loop, where its state cannot change under them. */
    private static final class Exchange {

        private final StoppableCall call;
        private volatile Executor responseLoop = Runnable::run;

        Exchange(StoppableCall call) {
            this.call = call;
        }

        /** Once it is open, the pool may have given the channel to another call. */
        @SuppressWarnings("FutureReturnValueIgnored") // an abort must not wait
        void closeOnAbortWhileOpening(Channel channel) {
            call.onAbort(() -> channel.eventLoop().execute(() -> {
                SslHandler tls = channel.pipeline().get(SslHandler.class);
                if (!channel.isActive()
                        || (tls != null && !tls.handshakeFuture().isDone())) {
                    channel.close();
                }
            }));
        }

        /** With TLS, the close that follows the interrupt would first go on sending the body for three seconds. */
        void dropQueuedBytesOnAbort(Channel channel) {
            SslHandler tls = channel.pipeline().get(SslHandler.class);
            if (tls != null) {
                // Zero would mean no limit.
                call.onAbort(() -> tls.setCloseNotifyFlushTimeoutMillis(1));
            }
        }

        void disposeOnAbort(Connection response) {
            EventLoop loop = response.channel().eventLoop();
            responseLoop = loop;
            call.onAbort(() -> loop.execute(response::dispose));
        }

        /** Wakes the reader, which a disposed connection does not tell. */
        void closeOnAbort(InputStream body) {
            call.onAbort(() -> responseLoop.execute(() -> closeAndRelease(body)));
        }

        /**
         * If a read is interrupted before Spring's subscription has begun, the stream counts as closed and yet collects
         * Netty's buffers. A read of the closed stream releases them, and does not block.
         */
        private static void closeAndRelease(InputStream body) {
            try {
                body.close();
                StreamUtils.drain(body);
            } catch (IOException | RuntimeException ignored) {
                // The reader is told of the stop, which matters more than how the connection ended.
            }
        }
    }
}
