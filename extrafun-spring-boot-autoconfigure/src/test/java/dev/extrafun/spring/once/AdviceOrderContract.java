package dev.extrafun.spring.once;

import static dev.extrafun.once.Callers.PATIENCE;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.access.AccessDeniedException;

/** Once among the other advice of a real proxy. */
abstract class AdviceOrderContract extends ShopFixture {

    private String everything(boolean durable, Supplier<String> body) throws Exception {
        return resultOf(durable ? till.everything(id, body) : till.everythingInMemory(id, body));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theChainIsInTheDocumentedOrder(boolean durable) throws Exception {
        List<String> outermostFirst = new ArrayList<>();

        everything(durable, () -> {
            StackWalker.getInstance()
                    .forEach(frame -> outermostFirst.add(0, frame.getClassName().replaceAll(".*\\.", "")));
            return "";
        });

        assertThat(outermostFirst)
                .containsSubsequence("AsyncExecutionInterceptor", "RetryOperationsInterceptor", "TimeoutPostProcessor")
                .containsSubsequence(
                        "AsyncExecutionInterceptor",
                        "AuthorizationManagerBeforeMethodInterceptor",
                        "TimeoutPostProcessor",
                        durable ? "TransactionInterceptor" : "OnceAdvice",
                        durable ? "OnceAdvice" : "TransactionInterceptor");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReplayNeverSkipsTheSecurityCheck(boolean durable) throws Exception {
        everything(durable, this::book);

        shop.door.set(false);
        assertThatThrownBy(() -> everything(durable, this::book)).isInstanceOf(AccessDeniedException.class);

        shop.door.set(true);
        assertThat(everything(durable, this::book)).isEqualTo("run 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theAttemptThatSucceedsIsTheOneOnRecord(boolean durable) throws Exception {
        String result = everything(durable, () -> {
            if (book().equals("run 1")) {
                throw new ConcurrentModificationException();
            }
            return "second attempt";
        });

        assertThat(everything(durable, this::book)).isEqualTo(result).isEqualTo("second attempt");
        assertThat(shop.bookings(id)).isEqualTo(1);
    }

    @Test
    void aSuccessJustAfterTheDeadlineIsWhatTheRetryGets() {
        expireInBody(body -> till.timed(id, body), this::work);

        assertThat(inTime(() -> till.timed(id, this::work))).isEqualTo("run 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anExpiryThatRollsBackFreesTheKey(boolean durable) {
        Function<Supplier<String>, String> pay =
                body -> durable ? till.timedPay(id, body) : till.timedPayInMemory(id, body);

        expireInBody(pay, this::book);
        assertThat(shop.bookings(id)).isZero();

        String retried = inTime(() -> pay.apply(this::book));
        assertThat(inTime(() -> pay.apply(this::book))).isEqualTo(retried).isNotEqualTo("run 1");
        assertThat(shop.bookings(id)).isEqualTo(1);
    }

    /** Calls until the body has run, since a busy machine can use up the limit before that. */
    private void expireInBody(Function<Supplier<String>, String> method, Supplier<String> body) {
        until(() -> {
            assertThatThrownBy(() -> method.apply(() -> {
                        String result = body.get();
                        while (!TaskContext.current().isCancelled()) {
                            LockSupport.parkNanos(1_000_000);
                        }
                        return result;
                    }))
                    .isInstanceOf(DeadlineExceededException.class);
            return runs.get() > 0;
        });
    }

    private static String inTime(Callable<String> call) {
        return await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .ignoreException(DeadlineExceededException.class)
                .until(call, result -> true);
    }
}
