package dev.extrafun.spring.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.extrafun.spring.http.Client.Caller;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.ref.WeakReference;
import java.net.HttpURLConnection;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.mock.http.client.MockClientHttpRequest;
import org.springframework.web.client.RestClient;

/** Which stop reaches which call, and what a call that is not stopped can rely on. */
class CallsInLimitsTest {

    private static final byte[] BODY = "order".getBytes(US_ASCII);

    @AutoClose
    private final TaskRunner tasks = TaskRunner.builder().build();

    @AutoClose
    private final StallingServer server = new StallingServer();

    private final ClientHttpRequestFactory urlConnections =
            StoppableHttp.requestFactory(new SimpleClientHttpRequestFactory());
    private final CompletableFuture<Object> seen = new CompletableFuture<>();

    CallsInLimitsTest() throws IOException {}

    @ParameterizedTest
    @EnumSource
    void callsThatEndInTimeGetTheirAnswersOverOneConnection(Client client) throws Exception {
        Caller caller = client.caller();
        Callable<Void> calls = () -> {
            assertThat(caller.get(server.uri("/ok"))).isEqualTo("ok");
            assertThat(caller.get(server.uri("/empty"))).isEmpty();
            assertThat(caller.get(server.uri("/missing"))).isEqualTo("gone");
            assertThat(caller.call(server.uri("/ok"), BODY, () -> {})).isEqualTo("ok");
            return null;
        };

        tasks.within(Signal.PATIENCE, calls::call);
        tasks.withCancel(calls).await();

        assertThat(server.requests).hasSize(8).last().asString().endsWith("order");
        // A client with threads of its own may take the connection back only after its caller has gone on.
        assertThat(server.accepted).hasValueLessThan(8);
    }

    @Test
    void anHttpUrlConnectionWithTlsIsReusedForUploads() throws Exception {
        SSLSocketFactory trusting = TestCertificate.BUNDLE.createSslContext().getSocketFactory();
        Caller caller = Client.calling(new SimpleClientHttpRequestFactory() {
            @Override
            protected void prepareConnection(HttpURLConnection connection, String method) throws IOException {
                super.prepareConnection(connection, method);
                ((HttpsURLConnection) connection).setSSLSocketFactory(trusting);
            }
        });
        try (StallingServer secure = new StallingServer(true)) {
            for (int i = 0; i < 3; i++) {
                tasks.within(Signal.PATIENCE, () -> caller.call(secure.uri("/ok"), BODY, () -> {}));
            }

            assertThat(secure.accepted).hasValue(1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aTaskWithoutInterruptFinishesItsCall(Client client) throws Exception {
        Caller caller = client.caller();
        CancellableTask<?> task =
                tasks.withoutInterrupt().withCancel(() -> seen.complete(caller.get(server.uri("/later"))));
        server.stalled.await();

        task.cancel();
        server.resume.fire();

        assertThat(seen).succeedsWithin(Signal.PATIENCE).isEqualTo("ok");
    }

    @Test
    void soDoesOneThatIsCancelledWithoutInterrupt() throws Exception {
        Caller caller = Client.APACHE.caller();
        CancellableTask<?> task = tasks.withCancel(() -> seen.complete(caller.get(server.uri("/later"))));
        server.stalled.await();

        task.cancel(false);
        server.resume.fire();

        assertThat(seen).succeedsWithin(Signal.PATIENCE).isEqualTo("ok");
    }

    @Test
    void anOuterStopReachesACallInALimitThatDoesNotInterrupt() throws Exception {
        Caller caller = Client.APACHE.caller();

        Stall.assertStops(uri -> tasks.withoutInterrupt().within(Signal.PATIENCE, () -> caller.get(uri)));
    }

    @ParameterizedTest
    @EnumSource(names = {"APACHE", "JETTY", "REACTOR", "JDK", "URL_CONNECTION", "APACHE_BY_HAND", "OK_HTTP"})
    void aStoppedReadFailsAndARetryIsNotSent(Client client) throws Exception {
        Caller caller = client.caller();
        Signal reading = new Signal();
        CompletableFuture<Throwable> retry = new CompletableFuture<>();
        CancellableTask<?> task = tasks.runWithCancel(() -> {
            seen.complete(catchThrowable(() -> caller.call(server.uri("/chunks"), null, reading::fire)));
            retry.complete(catchThrowable(() -> caller.get(server.uri("/ok"))));
        });
        reading.await();

        task.cancel();

        assertThat(task.awaitStopped(Stall.BOUND)).isTrue();
        assertThat((Throwable) seen.join())
                .hasStackTraceContaining("InterruptedIOException: The HTTP call was aborted");
        assertThat(retry.join()).hasStackTraceContaining("was not sent").hasStackTraceContaining("Tasks.shielded");
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void cleanUpThatHasTakenTheInterruptMakesItsCall() throws Exception {
        Caller caller = Client.APACHE.caller();
        Signal started = new Signal();
        CancellableTask<?> task = tasks.runWithCancel(() -> {
            try {
                started.fire();
                Signal.hang();
            } catch (InterruptedException e) {
                seen.complete(caller.get(server.uri("/ok")));
            }
        });
        started.await();

        task.cancel();

        assertThat(seen).succeedsWithin(Signal.PATIENCE).isEqualTo("ok");
    }

    @Test
    void aStopEndsApachesSleepBeforeARetry() throws Exception {
        Caller caller = Client.APACHE.caller();
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        CancellableTask<?> task = tasks.withCancel(() -> {
            thread.complete(Thread.currentThread());
            return caller.get(server.uri("/busy"));
        });
        Signal.spinUntil(() -> !server.requests.isEmpty() && thread.join().getState() == Thread.State.TIMED_WAITING);

        task.cancel();

        assertThat(task.awaitStopped(Stall.BOUND)).isTrue();
    }

    @Test
    void anInnerLimitThatExpiresLeavesAnOpenResponseAlone() throws Exception {
        String body = tasks.within(Signal.PATIENCE, () -> {
            try (ClientHttpResponse response = open("/ok")) {
                assertThatThrownBy(() -> tasks.within(Duration.ofMillis(5), Signal::hang))
                        .isInstanceOf(DeadlineExceededException.class);
                return new String(response.getBody().readAllBytes(), US_ASCII);
            }
        });

        assertThat(body).isEqualTo("ok");
    }

    @Test
    void aResponseIsStoppedByTheLimitUnderWhichItIsRead() throws Exception {
        ClientHttpResponse response = tasks.within(Signal.PATIENCE, () -> open("/body"));
        Signal reading = new Signal();
        CancellableTask<?> task = tasks.withCancel(() -> {
            try (response) {
                reading.fire();
                return response.getBody().readAllBytes();
            }
        });
        reading.await();

        task.cancel();

        assertThat(task.awaitStopped(Stall.BOUND)).isTrue();
        assertThat(Stall.becomesTrue(() -> server.stalling.get() == 0)).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"APACHE", "JETTY", "REACTOR", "JDK", "URL_CONNECTION", "APACHE_BY_HAND", "OK_HTTP"})
    void aStopBetweenTwoReadsDoesNotWaitForTheRestOfTheBody(Client client) throws Exception {
        Caller caller = client.caller();
        Signal reading = new Signal();
        CancellableTask<?> task = tasks.withCancel(() -> caller.call(server.uri("/body"), null, () -> {
            reading.fire();
            assertThatThrownBy(Signal::hang).isInstanceOf(InterruptedException.class);
            throw new IllegalStateException("gives up");
        }));
        reading.await();

        task.cancel();

        assertThat(task.awaitStopped(Stall.BOUND)).isTrue();
        assertThat(Stall.becomesTrue(() -> server.stalling.get() == 0)).isTrue();
    }

    @Test
    void aBodyIsWrittenOnTheCallersThreadAndSeesItsLimit() {
        RestClient client = RestClient.builder().requestFactory(urlConnections).build();

        tasks.runWithTimeout(Signal.PATIENCE, () -> {
                    Thread caller = Thread.currentThread();
                    client.post()
                            .uri(server.uri("/ok"))
                            .body(output -> seen.complete(Thread.currentThread().equals(caller)
                                    && TaskContext.current().remaining().isPresent()))
                            .retrieve()
                            .toBodilessEntity();
                })
                .await();

        assertThat(seen).isCompletedWithValue(true);
    }

    @Test
    void halfABodyDoesNotArriveAsAWholeRequest() throws Exception {
        RestClient client = RestClient.builder().requestFactory(urlConnections).build();
        Signal halfway = new Signal();
        CancellableTask<?> task = tasks.withCancel(() -> client.post()
                .uri(server.uri("/ok"))
                .body(output -> {
                    output.write(BODY);
                    halfway.fire();
                    assertThatThrownBy(Signal::hang).isInstanceOf(InterruptedException.class);
                    throw new InterruptedIOException();
                })
                .retrieve()
                .toBodilessEntity());
        halfway.await();
        Signal.spinUntil(() -> server.openConnections() == 1);

        task.cancel();

        assertThat(Stall.becomesTrue(() -> server.openConnections() == 0)).isTrue();
        assertThat(server.requests).isEmpty();
    }

    @Test
    @EnabledForJreRange(maxVersion = 20)
    void aSocketThatConnectsAfterTheCancelIsClosedUnused() throws Exception {
        try (FullBacklog backlog = new FullBacklog()) {
            CancellableTask<?> task =
                    tasks.withCancel(() -> Client.URL_CONNECTION.caller().get(backlog.uri()));
            Signal.spinUntil(() -> backlog.attempts() == 1);

            task.cancel();

            assertThat(task.awaitStopped(Stall.BOUND)).isTrue();
            try (Socket late = backlog.acceptLateComer()) {
                assertThat(late.getInputStream().read()).isEqualTo(-1);
            }
        }
    }

    @Test
    void jettyGoesOnConnectingForAnotherRequest() throws Exception {
        Caller caller = Client.JETTY.caller();
        try (FullBacklog backlog = new FullBacklog()) {
            CancellableTask<?> stopped = tasks.withCancel(() -> caller.get(backlog.uri()));
            CancellableTask<?> other = tasks.withCancel(() -> caller.get(backlog.uri()));
            Signal.spinUntil(() -> backlog.attempts() == 2);

            stopped.cancel();

            assertThat(stopped.awaitStopped(Stall.BOUND)).isTrue();
            assertThat(other.awaitStopped(Duration.ofMillis(100))).isFalse();
            other.cancel();
            assertThat(Stall.becomesTrue(() -> backlog.attempts() == 0)).isTrue();
        }
    }

    @Test
    void aLongTaskDoesNotKeepItsFinishedCalls() throws Exception {
        CompletableFuture<WeakReference<Object>> sent = new CompletableFuture<>();
        ClientHttpRequestFactory factory = StoppableHttp.requestFactory(new HttpComponentsClientHttpRequestFactory() {
            @Override
            protected void postProcessHttpRequest(ClassicHttpRequest request) {
                sent.complete(new WeakReference<>(request));
            }
        });

        tasks.runWithin(Signal.PATIENCE, () -> {
            factory.createRequest(server.uri("/ok"), HttpMethod.GET).execute().close();

            Signal.spinUntil(() -> {
                System.gc();
                return sent.join().refersTo(null);
            });
        });
    }

    @Test
    void aFactoryThatCannotBeAbortedIsRefusedWithTheRemedy() {
        ClientHttpRequestFactory unknown = (uri, method) -> new MockClientHttpRequest(method, uri);

        assertThatThrownBy(() -> StoppableHttp.requestFactory(unknown))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Pass the factory of Spring's that it delegates to");
        assertThat(StoppableHttp.requestFactory(urlConnections)).isSameAs(urlConnections);
    }

    private ClientHttpResponse open(String path) throws IOException {
        ClientHttpRequest request = urlConnections.createRequest(server.uri(path), HttpMethod.GET);
        return request.execute();
    }
}
