package dev.extrafun.spring.http;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.http.StreamingHttpOutputMessage.Body;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.util.ReflectionUtils;

/**
 * Sends one request on a thread of its own, so that an interrupt frees the caller wherever the sending is stuck. Where the
 * JDK has virtual threads it is one, and the interrupt also closes its socket.
 */
final class SendingThread {

    private static final SimpleAsyncTaskExecutor THREADS = threads();

    /** What the waiting caller is to do next. */
    private final BlockingQueue<Runnable> callersSteps = new LinkedBlockingQueue<>();

    private static SimpleAsyncTaskExecutor threads() {
        SimpleAsyncTaskExecutor threads = new SimpleAsyncTaskExecutor("extrafun-http-");
        threads.setDaemon(true);
        threads.setVirtualThreads(Runtime.version().feature() >= 21);
        return threads;
    }

    /** A body is the application's code, which may need its thread's transaction or security context. */
    Body writtenByCaller(Body body) {
        return output -> {
            FutureTask<Boolean> writing = new FutureTask<>(() -> {
                body.writeTo(output);
                return true;
            });
            callersSteps.add(writing);
            resultOf(writing);
        };
    }

    /** Runs {@code abandon} if the caller leaves without the response. */
    ClientHttpResponse await(Callable<ClientHttpResponse> send, Runnable abandon) throws IOException {
        FutureTask<ClientHttpResponse> sending = new FutureTask<>(send) {
            @Override
            protected void done() {
                callersSteps.add(() -> {});
            }
        };
        THREADS.execute(sending);
        try {
            while (!sending.isDone()) {
                callersSteps.take().run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            // If the response came first, the caller has to get it, and close it.
            if (sending.cancel(true)) {
                abandon.run();
                throw interrupted();
            }
        }
        return resultOf(sending);
    }

    private static <T> T resultOf(Future<T> future) throws IOException {
        try {
            return future.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw interrupted();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            }
            ReflectionUtils.rethrowRuntimeException(e.getCause() == null ? e : e.getCause());
            throw new IllegalStateException(e);
        }
    }

    private static InterruptedIOException interrupted() {
        return new InterruptedIOException("Interrupted while sending an HTTP request");
    }
}
