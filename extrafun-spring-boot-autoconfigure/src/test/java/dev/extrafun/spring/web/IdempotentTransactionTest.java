package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.Signal;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.Version;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.retry.annotation.Recover;
import org.springframework.retry.annotation.Retryable;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** With JPA, open-in-view and the jdbc store, the response and the rows commit together. */
class IdempotentTransactionTest extends NodeFixture {

    private static final String KEY = "Idempotency-Key";
    private static final AtomicInteger COMMITS_TO_FAIL = new AtomicInteger();

    private static volatile Runnable atCommit;

    @Entity(name = "Purchase")
    public static class Purchase {
        @Id
        public String id = unique();

        @Version
        public Integer version;

        public String ref;
    }

    @RestController
    @Transactional
    @EnableRetry
    static class Endpoints {

        @PersistenceContext
        EntityManager entities;

        @PostMapping("/purchases")
        @Idempotent(maxWait = "1m")
        ResponseEntity<Purchase> buy(@RequestHeader(KEY) String ref) {
            return created(purchase(ref));
        }

        @PostMapping("/page")
        @Idempotent
        Page<Purchase> page(@RequestHeader(KEY) String ref) {
            return new PageImpl<>(List.of(purchase(ref)), PageRequest.of(0, 10), 1);
        }

        @PostMapping("/flushing")
        @Idempotent
        void flushing(@RequestHeader(KEY) String ref, HttpServletResponse response) throws IOException {
            purchase(ref);
            response.getOutputStream().write(new byte[100_000]);
            response.flushBuffer();
            response.getOutputStream().close();
        }

        @PostMapping("/undone")
        @Idempotent
        ResponseEntity<String> undone(@RequestHeader(KEY) String ref) {
            purchase(ref);
            TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
            return ResponseEntity.status(409).body("sold out");
        }

        @PostMapping("/retried")
        @Retryable(maxAttempts = 2, backoff = @Backoff(1))
        @Idempotent
        ResponseEntity<Purchase> retried(@RequestHeader(KEY) String ref) {
            return created(purchase(ref));
        }

        @Recover
        ResponseEntity<Purchase> fallback(RuntimeException failure, String ref) {
            return ResponseEntity.status(503).build();
        }

        @PostMapping("/written")
        @Retryable(maxAttempts = 1)
        @Idempotent
        void written(@RequestHeader(KEY) String ref, HttpServletResponse response) throws IOException {
            purchase(ref);
            response.getWriter().write("bought");
        }

        @Recover
        void writtenFallback(RuntimeException failure, String ref, HttpServletResponse response) {
            response.setStatus(503);
        }

        @PostMapping("/expiring")
        @WithTimeout("200ms")
        @Idempotent
        String expiring(@RequestHeader(KEY) String ref) throws InterruptedException {
            purchase(ref);
            return Signal.hang();
        }

        private static ResponseEntity<Purchase> created(Purchase purchase) {
            return ResponseEntity.created(URI.create("/purchases/" + purchase.id))
                    .header("Set-Cookie", "basket=empty")
                    .body(purchase);
        }

        /** Leaves a change that JPA writes, and counts in the version, only when it flushes. */
        private Purchase purchase(String ref) {
            Purchase purchase = new Purchase();
            entities.persist(purchase);
            entities.flush();
            purchase.ref = ref;
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean readOnly) {
                    atCommit.run();
                    if (COMMITS_TO_FAIL.getAndDecrement() > 0) {
                        throw new IllegalStateException("The commit fails");
                    }
                }
            });
            return purchase;
        }
    }

    @Override
    Node start() {
        return new Node(Node.JPA, List.of(Endpoints.class), "extrafun.store.type=jdbc");
    }

    @BeforeEach
    void letCommitsPass() {
        COMMITS_TO_FAIL.set(0);
        atCommit = () -> {};
    }

    @Test
    void anEntityIsRenderedAsItIsCommitted() {
        Reply first = post("/purchases").send().assertFirst(201);

        assertThat(first.text()).contains("\"version\":1");
        post("/purchases").send().assertReplayOf(first);
        assertThat(purchases()).isOne();
    }

    @Test
    void aPageIsReplayed() {
        Reply first = post("/page").send().assertFirst(200);

        assertThat(first.text()).contains("\"totalElements\":1", key);
        post("/page").send().assertReplayOf(first);
    }

    @Test
    void nothingOfTheResponseReachesTheClientIfTheCommitFails() {
        COMMITS_TO_FAIL.set(2);

        Reply failed = post("/purchases").send().assertFirst(500);
        post("/flushing").send().assertFirst(500);

        assertThat(failed.header("Location")).isEmpty();
        assertThat(failed.header("Set-Cookie")).isEmpty();
        assertThat(purchases()).isZero();
        post("/purchases").send().assertFirst(201);
        assertThat(post("/flushing").send().assertFirst(200).http().body()).hasSize(100_000);
    }

    @Test
    void aClientThatHangsUpFindsItsAnswerWhenItRetries() throws Exception {
        Signal committing = new Signal();
        Signal hungUp = new Signal();
        atCommit = () -> {
            committing.fire();
            hungUp.awaitIgnoringInterrupts();
        };
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), node.port())) {
            String request = "POST /purchases HTTP/1.1\r\nHost: localhost\r\n" + KEY + ": " + key + "\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(US_ASCII));
            committing.await();
            assertThat(socket.getInputStream().available()).isZero();
            socket.setSoLinger(true, 0);
        }
        hungUp.fire();

        Reply retry = post("/purchases").send();

        assertThat(retry.isReplay()).isTrue();
        assertThat(retry.status()).isEqualTo(201);
        assertThat(purchases()).isOne();
    }

    @Test
    void aHandlerThatRollsBackIsAnsweredButNotRecorded() {
        assertThat(post("/undone").send().assertFirst(409).text()).isEqualTo("sold out");

        post("/undone").send().assertFirst(409);
        assertThat(purchases()).isZero();
    }

    @Test
    void aResultThatCannotBeRenderedRollsBackAndFreesTheKey() {
        post("/purchases").header("Accept", "image/png").send().assertFirst(406);

        assertThat(purchases()).isZero();
        post("/purchases").send().assertFirst(201);
    }

    @Test
    void aRetryAroundTheTransactionAnswersWithTheAttemptThatCommitted() {
        COMMITS_TO_FAIL.set(1);

        Reply first = post("/retried").send().assertFirst(201);

        String id = node.bean(JdbcTemplate.class)
                .queryForObject("SELECT id FROM purchase WHERE ref = ?", String.class, key);
        assertThat(first.header("Location")).containsExactly("/purchases/" + id);
        post("/retried").send().assertReplayOf(first);
    }

    @Test
    void aFallbackAfterAFailedCommitAnswersInPlaceOfTheRenderedSuccess() {
        COMMITS_TO_FAIL.set(2);

        assertThat(post("/retried").send().assertFirst(503).header("Location")).isEmpty();

        post("/retried").send().assertFirst(201);
    }

    @Test
    void soDoesAFallbackThatReturnsNothing() {
        COMMITS_TO_FAIL.set(1);

        assertThat(post("/written").send().assertFirst(503).text()).isEmpty();
        assertThat(post("/written").send().assertFirst(200).text()).isEqualTo("bought");
    }

    @Test
    void theHandlerDoesNotRunWhileTheStoreFails() {
        JdbcTemplate sql = node.bean(JdbcTemplate.class);
        sql.execute("ALTER TABLE extrafun_once RENAME TO away");
        try {
            assertThat(post("/purchases")
                            .send()
                            .assertProblem(503, "again later")
                            .text())
                    .doesNotContainIgnoringCase("extrafun");
        } finally {
            sql.execute("ALTER TABLE away RENAME TO extrafun_once");
        }

        post("/purchases").send().assertFirst(201);
        assertThat(purchases()).isOne();
    }

    @Test
    void anExpiredLimitRollsBackAndFreesTheKey() {
        post("/expiring").send().assertProblem(504, "time limit");

        post("/expiring?other").send().assertProblem(504, "time limit");
        assertThat(purchases()).isZero();
    }

    private int purchases() {
        return node.bean(JdbcTemplate.class)
                .queryForObject("SELECT COUNT(*) FROM purchase WHERE ref = ?", Integer.class, key);
    }
}
