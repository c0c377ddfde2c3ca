package dev.extrafun.control;

import static dev.extrafun.control.Attempts.caught;
import static dev.extrafun.control.Attempts.orDefault;
import static dev.extrafun.control.Attempts.recover;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskFailedException;
import dev.extrafun.task.Tasks;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AttemptsTest {

    private static final Duration LONG = Duration.ofSeconds(60);

    @AfterEach
    void leavesNoInterruptBehind() {
        assertThat(Thread.interrupted()).isFalse();
    }

    private static String attempt(Exception failure) {
        return orDefault(
                () -> {
                    throw failure;
                },
                "fallback");
    }

    @Test
    void ordinaryFailuresAreHandled() {
        for (Exception failure : List.of(
                new IOException(),
                new IllegalStateException(),
                new TimeoutException(),
                new SocketTimeoutException(),
                new InterruptedIOException("timeout"),
                new TaskFailedException("t", new IOException()))) {
            assertThat(attempt(failure)).isEqualTo("fallback");
            assertThat(caught(() -> {
                        throw failure;
                    }))
                    .containsSame(failure);
        }
    }

    @Test
    void aNullResultIsAResult() {
        assertThat(orDefault(() -> null, "fallback")).isNull();
    }

    @Test
    void anErrorPassesThrough() {
        Error error = new StackOverflowError();
        assertThatThrownBy(() -> caught(() -> {
                    throw error;
                }))
                .isSameAs(error);
    }

    @Test
    void signalsAreFoundInAnyWrapper() {
        for (Throwable signal : List.of(
                new AssertionError(),
                new CancellationException(),
                new DeadlineExceededException("t", LONG, new InterruptedException()))) {
            Exception suppressing = new IllegalStateException();
            suppressing.addSuppressed(signal);
            for (Exception unchecked : List.of(
                    new TaskFailedException("t", signal),
                    new CompletionException(new IOException(signal)),
                    suppressing)) {
                assertThatThrownBy(() -> attempt(unchecked)).isSameAs(unchecked);
            }
            assertThatThrownBy(() -> attempt(new ExecutionException(signal))).isSameAs(signal);
        }
    }

    @Test
    void anInterruptOfThisThreadIsThrownAndFlagged() {
        for (Exception failure : List.of(
                new InterruptedException(),
                new InterruptedIOException(),
                new ClosedByInterruptException(),
                new IOException(new InterruptedException()))) {
            Throwable thrown = catchThrowable(() -> attempt(failure));
            assertThat(Thread.interrupted()).isTrue();
            assertThat(thrown).isInstanceOf(CancellationException.class).cause().isSameAs(failure);
        }
    }

    @Test
    void anInterruptOfAnotherThreadIsThrownButNotFlagged() {
        assertThatThrownBy(() -> attempt(new ExecutionException(new InterruptedException())))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.currentThread().isInterrupted()).isFalse();
    }

    @Test
    void anyFailureOfAnInterruptedThreadIsThrown() {
        Thread.currentThread().interrupt();
        Throwable thrown = catchThrowable(() -> attempt(new IOException("Socket closed")));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(thrown).isInstanceOf(CancellationException.class).hasRootCauseMessage("Socket closed");
    }

    @Test
    void aLoopOfCausesEnds() {
        Exception first = new IOException();
        first.initCause(new IOException(first));
        assertThat(attempt(first)).isEqualTo("fallback");
    }

    @Test
    void aSocketClosedByACancelIsNoOrdinaryFailure() throws Exception {
        CountDownLatch reading = new CountDownLatch(1);
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
            socket.setSoTimeout(60_000);
            CancellableTask<Boolean> task = Tasks.withCancel(() -> thrown.complete(catchThrowable(() -> caught(() -> {
                try (var hook = TaskContext.current().onCancel(socket)) {
                    reading.countDown();
                    throw new AssertionError("Read " + socket.getInputStream().read());
                } finally {
                    // As a careless driver would, which leaves the task's state as the only sign.
                    Thread.interrupted();
                }
            }))));
            assertThat(reading.await(60, TimeUnit.SECONDS)).isTrue();
            task.cancel();

            Throwable stop = thrown.get(60, TimeUnit.SECONDS);
            assertThat(stop).isInstanceOf(CancellationException.class);
            assertThat(stop.getSuppressed()).singleElement().isInstanceOf(IOException.class);
        }
    }

    @Test
    void anExpiryIsNotHandledAndItsInterruptEndsWithTheCall() {
        AtomicBoolean handled = new AtomicBoolean();
        assertThatThrownBy(() -> Tasks.within(
                        Duration.ofMillis(100),
                        () -> recover(
                                () -> new CountDownLatch(1).await(60, TimeUnit.SECONDS),
                                failure -> handled.getAndSet(true))))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(handled).isFalse();
        assertThat(Thread.currentThread().isInterrupted()).isFalse();
    }
}
