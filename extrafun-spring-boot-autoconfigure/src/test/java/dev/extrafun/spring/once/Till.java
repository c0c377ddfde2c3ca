package dev.extrafun.spring.once;

import dev.extrafun.once.Once;
import dev.extrafun.task.WithTimeout;
import java.util.ConcurrentModificationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.Retryable;
import org.springframework.scheduling.annotation.Async;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Runs the body that it is given, under each combination of annotations. */
interface Till {

    String plain(String id, Supplier<String> body);

    String plainInMemory(String id, Supplier<String> body);

    String pay(String id, int amount, Supplier<String> body);

    String payInMemory(String id, Supplier<String> body);

    String nestedInMemory(String id, Supplier<String> body);

    String mail(String id, Supplier<String> body);

    String mailInMemory(String id, Supplier<String> body);

    CompletableFuture<String> staged(String id, Supplier<CompletableFuture<String>> body);

    CompletableFuture<String> stagedInMemory(String id, Supplier<CompletableFuture<String>> body);

    String timed(String id, Supplier<String> body);

    String timedPay(String id, Supplier<String> body);

    String timedPayInMemory(String id, Supplier<String> body);

    CompletableFuture<String> everything(String id, Supplier<String> body);

    CompletableFuture<String> everythingInMemory(String id, Supplier<String> body);

    class Annotated implements Till {

        @Override
        @Once(name = "plain", key = "#id", durable = true)
        public String plain(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @Once(key = "#id")
        public String plainInMemory(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @Transactional
        @Once(name = "pay", key = "#id", fingerprint = "#amount", durable = true)
        public String pay(String id, int amount, Supplier<String> body) {
            return body.get();
        }

        @Override
        @Transactional
        @Once(key = "#id")
        public String payInMemory(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @Transactional(propagation = Propagation.NESTED)
        @Once(key = "#id")
        public String nestedInMemory(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @Transactional
        @Once(name = "mail", key = "#id", durable = true, joinTransaction = false)
        public String mail(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @Transactional
        @Once(key = "#id", joinTransaction = false)
        public String mailInMemory(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @Transactional
        @Once(name = "staged", key = "#id", durable = true)
        public CompletableFuture<String> staged(String id, Supplier<CompletableFuture<String>> body) {
            return body.get();
        }

        @Override
        @Transactional
        @Once(key = "#id")
        public CompletableFuture<String> stagedInMemory(String id, Supplier<CompletableFuture<String>> body) {
            return body.get();
        }

        @Override
        @WithTimeout("200ms")
        @Once(name = "timed", key = "#id", durable = true)
        public String timed(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @WithTimeout("200ms")
        @Transactional
        @Once(name = "timedPay", key = "#id", durable = true)
        public String timedPay(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @WithTimeout("200ms")
        @Transactional
        @Once(key = "#id")
        public String timedPayInMemory(String id, Supplier<String> body) {
            return body.get();
        }

        @Override
        @Async
        @Retryable(retryFor = ConcurrentModificationException.class, backoff = @Backoff(delay = 1))
        @PreAuthorize("@door.get()")
        @WithTimeout("1m")
        @Transactional
        @Once(name = "everything", key = "#id", durable = true)
        public CompletableFuture<String> everything(String id, Supplier<String> body) {
            return CompletableFuture.completedFuture(body.get());
        }

        @Override
        @Async
        @Retryable(retryFor = ConcurrentModificationException.class, backoff = @Backoff(delay = 1))
        @PreAuthorize("@door.get()")
        @WithTimeout("1m")
        @Transactional
        @Once(key = "#id")
        public CompletableFuture<String> everythingInMemory(String id, Supplier<String> body) {
            return CompletableFuture.completedFuture(body.get());
        }
    }
}
