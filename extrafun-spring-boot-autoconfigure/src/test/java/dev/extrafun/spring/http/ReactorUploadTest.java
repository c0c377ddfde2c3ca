package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.http.Client.Caller;
import dev.extrafun.spring.http.Stall.Phase;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.Tasks;
import dev.extrafun.testing.Signal;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import reactor.netty.http.client.HttpClient;

/** With TLS, Netty closes a connection only once it has sent what is queued, or has tried to for some seconds. */
class ReactorUploadTest {

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStopClosesTheConnectionWithoutSendingTheRest(boolean reused) throws Exception {
        SslContext trusting = SslContextBuilder.forClient()
                .trustManager(TestCertificate.BUNDLE.getManagers().getTrustManagerFactory())
                .build();
        CompletableFuture<Channel> uploading = new CompletableFuture<>();
        HttpClient patient = HttpClient.create()
                .secure(tls -> tls.sslContext(trusting).closeNotifyFlushTimeout(Duration.ofMinutes(5)))
                .doOnRequest((request, connection) -> {
                    if (request.uri().equals(Phase.UPLOAD.path)) {
                        uploading.complete(connection.channel());
                    }
                });
        Caller caller = Client.calling(new ReactorClientHttpRequestFactory(patient));
        try (Stall stall = new Stall(Phase.UPLOAD, true)) {
            if (reused) {
                assertThat(caller.get(stall.server.uri("/ok"))).isEqualTo("ok");
            }
            CancellableTask<String> task = Tasks.withCancel(() -> stall.call(caller));
            stall.server.stalled.await();
            Channel channel = uploading.getNow(null);
            Signal.spinUntil(() -> !channel.isWritable());

            task.cancel();

            // After its whole patience the server gives up, and closes the connection itself.
            assertThat(channel.closeFuture().await(Signal.PATIENCE.toMillis() / 2))
                    .as("closed while the server reads nothing")
                    .isTrue();
        }
    }
}
