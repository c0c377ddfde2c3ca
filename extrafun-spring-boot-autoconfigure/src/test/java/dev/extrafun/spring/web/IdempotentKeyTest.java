package dev.extrafun.spring.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.testing.Signal;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.validation.BindingResult;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** What a key is, whose it is, and when a request takes it. */
class IdempotentKeyTest extends NodeFixture {

    record Amount(@Min(1) int cents) {}

    @RestController
    static class Endpoints {

        static volatile Signal entered;
        static volatile Signal finish;

        @PostMapping({"/plain", "/customers/plain"})
        @Idempotent
        String plain() {
            return unique();
        }

        @RequestMapping("/any/{id}")
        @Idempotent
        String anyMethod() {
            return unique();
        }

        @PostMapping({"/old", "/new"})
        @Idempotent(name = "named")
        String named() {
            return unique();
        }

        @PostMapping("/optional")
        @Idempotent(required = false)
        String optional() {
            return unique();
        }

        @PostMapping("/brief")
        @Idempotent(ttl = "1ms")
        String brief() {
            return unique();
        }

        @PostMapping("/tenant")
        @Idempotent(scope = "#request.getHeader('Tenant')")
        String perTenant() {
            return unique();
        }

        @PostMapping("/guarded")
        @PreAuthorize("hasRole('CUSTOMER')")
        @Idempotent
        String guarded() {
            return unique();
        }

        @PostMapping("/valid")
        @Idempotent
        String valid(@Valid @RequestBody Amount amount) {
            return unique();
        }

        @PostMapping("/binding-result")
        @Idempotent
        ResponseEntity<String> bindingResult(@Valid @RequestBody Amount amount, BindingResult errors) {
            return ResponseEntity.status(errors.hasErrors() ? 400 : 200).body(unique());
        }

        @PostMapping("/slow")
        @Idempotent(maxWait = "50ms")
        String slow() throws InterruptedException {
            return waitForFinish();
        }

        @PostMapping("/patient")
        @Idempotent(maxWait = "1m")
        String patient() throws InterruptedException {
            return waitForFinish();
        }

        private static String waitForFinish() throws InterruptedException {
            entered.fire();
            finish.await();
            return unique();
        }
    }

    @RestController
    @Validated
    static class ValidatedByProxy {

        @PostMapping("/validated")
        @Idempotent
        String validated(@RequestParam @Min(1) int cents) {
            return unique();
        }
    }

    /** Many applications have such a handler. It must not get the refusals of a key. */
    @RestControllerAdvice
    static class CatchAll {

        @ExceptionHandler
        ResponseEntity<String> any(Exception e) {
            return ResponseEntity.status(e instanceof AccessDeniedException ? 403 : 500)
                    .body(e.toString());
        }
    }

    @Override
    Node start() {
        return new Node(
                Node.MVC,
                List.of(Endpoints.class, ValidatedByProxy.class, CatchAll.class, Logins.class),
                "extrafun.once.max-wait=1h");
    }

    @Test
    void aQuotedKeyAndABareOneAreTheSame() {
        Reply first = node.post("/plain").key(key + "\\\"").send().assertFirst(200);

        node.post("/plain").key("\"" + key + "\\\\\\\"\"").send().assertReplayOf(first);
    }

    @Test
    void aKeyHasFromOneTo255Characters() {
        node.post("/plain").key("k").send().assertFirst(200);
        node.post("/plain").key("K").send().assertFirst(200);
        node.post("/plain").key("\"a, b\"").send().assertFirst(200);
        Reply longest = node.post("/plain").key("k".repeat(255)).send().assertFirst(200);

        node.post("/plain").key("\"" + "k".repeat(255) + "\"").send().assertReplayOf(longest);
        node.post("/plain").key("k".repeat(256)).send().assertProblem(400, "too long");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''         | is blank
            '""'       | is blank
            '"  "'     | is blank
            'a, b'     | more than one
            '"a", "b"' | exactly one
            '"a'       | exactly one
            '"a\\"'    | exactly one
            '"'        | exactly one
            """)
    void aMalformedKeyGets400EvenWhereNoneIsRequired(String header, String detail) {
        node.post("/plain").key(header).send().assertProblem(400, detail);
        node.post("/optional").key(header).send().assertProblem(400, detail);
    }

    @Test
    void aMissingOrDoubledKeyGets400() {
        node.post("/plain").send().assertProblem(400, "Idempotency-Key is missing");
        post("/plain").key(key).send().assertProblem(400, "more than one");
    }

    @Test
    void whereNoKeyIsRequiredARequestWithoutOneJustRuns() {
        Call keyless = node.post("/optional");
        assertThat(keyless.send().assertFirst(200).text())
                .isNotEqualTo(keyless.send().assertFirst(200).text());

        Reply first = post("/optional").send();
        post("/optional").send().assertReplayOf(first);
    }

    @Test
    void aKeyBelongsToOneEndpointWhichIsNamedByMethodAndPattern() {
        post("/plain").send().assertFirst(200);
        post("/any/1").send().assertFirst(200);
        post("/any/1").method("PUT").send().assertFirst(200);

        post("/any/2").send().assertMismatch();
        assertThat(node.bean(OnceRunner.class).operations())
                .extracting(OnceOperation::name)
                .contains("POST /plain", "POST /any/{id}", "PUT /any/{id}", "named")
                .doesNotContain("POST /old");
    }

    @Test
    void aKeyBelongsToOneCallerAndAnonymousCallersShareOne() {
        Reply alice = post("/plain").user("alice").send().assertFirst(200);
        Reply bob = post("/plain").user("bob").send().assertFirst(200);
        Reply anonymous = post("/plain").send().assertFirst(200);

        post("/plain").user("alice").send().assertReplayOf(alice);
        post("/plain").user("bob").send().assertReplayOf(bob);
        post("/plain").send().assertReplayOf(anonymous);
    }

    @Test
    void aPrincipalWithoutANameIsRefusedRatherThanRunAtEachRetry() {
        assertThat(post("/plain").user(Logins.NAMELESS).send().assertFirst(500).text())
                .contains("principal has no name", "scope");
        assertThat(post("/plain")
                        .user(Logins.WITH_BALANCE)
                        .send()
                        .assertFirst(500)
                        .text())
                .contains("principal has no name", "scope");
    }

    @Test
    void aScopeTakesThePlaceOfThePrincipal() {
        Reply first = post("/tenant").header("Tenant", "a").user("alice").send();

        post("/tenant").header("Tenant", "a").user("bob").send().assertReplayOf(first);
        post("/tenant").header("Tenant", "b").user("alice").send().assertFirst(200);
        assertThat(post("/tenant").send().assertFirst(500).text()).contains("scope is null or blank");
    }

    @Test
    void aKeyIsNewAgainAfterItsTtlOrWhenForgotten() {
        post("/brief").send().assertFirst(200);
        await().atMost(Signal.PATIENCE).until(() -> !post("/brief").send().isReplay());

        post("/plain").user("alice").send();
        assertThat(node.bean(OnceRunner.class).forget("POST /plain", List.of("alice", key)))
                .isTrue();
        post("/plain").user("alice").send().assertFirst(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/guarded", "/customers/plain"})
    void aReplayPassesTheSecurityChecksAgain(String path) {
        Call call = post(path).user(key);
        Reply first = call.send().assertFirst(200);

        node.bean(Logins.class).banned.add(key);
        assertThat(call.send().assertFirst(403).text()).doesNotContain(first.text());

        node.bean(Logins.class).banned.remove(key);
        call.send().assertReplayOf(first);
    }

    @Test
    void aRequestThatFailsValidationNeverTakesTheKey() {
        assertThat(post("/valid").json("{\"cents\":0}").send().text()).contains("MethodArgumentNotValid");
        assertThat(post("/valid").json("{").send().text()).contains("NotReadable");
        assertThat(post("/validated?cents=0").send().text()).contains("ConstraintViolation");

        assertThat(operation("POST /valid").counts().runs()).isZero();
        assertThat(operation("POST /validated").counts().runs()).isZero();
        post("/valid").json("{\"cents\":1}").send().assertFirst(200);
        Reply first = post("/validated?cents=1").send().assertFirst(200);
        post("/validated?cents=1").send().assertReplayOf(first);
    }

    @Test
    void norDoesOneWhoseHandlerAnswersItsBindingErrors() {
        assertThat(post("/binding-result")
                        .json("{\"cents\":0}")
                        .send()
                        .assertFirst(400)
                        .text())
                .isNotEmpty();

        Reply first = post("/binding-result").json("{\"cents\":1}").send().assertFirst(200);
        post("/binding-result").json("{\"cents\":1}").send().assertReplayOf(first);
    }

    @Test
    void aDuplicateGets409AfterMaxWait() throws InterruptedException {
        CompletableFuture<Reply> first = startAndHold("/slow");

        Reply duplicate = post("/slow").send().assertProblem(409, "still being processed");

        assertThat(duplicate.header("Retry-After")).containsExactly("1");
        post("/slow?other").send().assertMismatch();
        Endpoints.finish.fire();
        Reply answer = first.join().assertFirst(200);
        post("/slow").send().assertReplayOf(answer);
    }

    @Test
    void aDuplicateGetsTheResponseThatComesWithinMaxWait() throws InterruptedException {
        CompletableFuture<Reply> first = startAndHold("/patient");
        CompletableFuture<Reply> duplicate = post("/patient").start();
        Signal.spinUntil(() -> operation("POST /patient").counts().waits() == 1);

        Endpoints.finish.fire();

        duplicate.join().assertReplayOf(first.join().assertFirst(200));
    }

    @Test
    void aCallFromJavaJustRuns() {
        Endpoints endpoints = node.bean(Endpoints.class);

        assertThat(endpoints.plain()).isNotEqualTo(endpoints.plain());
    }

    private CompletableFuture<Reply> startAndHold(String path) throws InterruptedException {
        Endpoints.entered = new Signal();
        Endpoints.finish = new Signal();
        CompletableFuture<Reply> reply = post(path).start();
        Endpoints.entered.await();
        return reply;
    }

    private OnceOperation<?> operation(String name) {
        return node.bean(OnceRunner.class).operations().stream()
                .filter(operation -> operation.name().equals(name))
                .findAny()
                .orElseThrow();
    }
}
