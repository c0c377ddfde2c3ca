package dev.extrafun.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.Filter;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.URI;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.core.io.InputStreamResource;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** What is rendered, stored and replayed. */
class IdempotentResponseTest extends NodeFixture {

    private static final AtomicInteger RUNS = new AtomicInteger();
    private static final AtomicInteger RENDERINGS = new AtomicInteger();

    record Receipt(String receiptId, BigDecimal amount, LocalDate day) {}

    @RestController
    static class Endpoints {

        @PostMapping("/value/{kind}")
        @Idempotent
        Object value(@PathVariable String kind) {
            int run = RUNS.incrementAndGet();
            return switch (kind) {
                case "record" -> new Receipt("r" + run, new BigDecimal("12.50"), LocalDate.of(2024, 2, 29));
                case "map" -> Map.<String, Object>of("lines", List.of(run, "größe"));
                case "optional" -> Optional.of(run);
                case "bytes" -> new byte[] {0, -1, (byte) run};
                case "declined" ->
                    ResponseEntity.status(402).location(URI.create("/cards")).body("no " + run);
                case "problem" -> ProblemDetail.forStatus(409);
                case "huge" -> "x".repeat(1025);
                case "endless" -> new InputStreamResource(new Endless());
                case "callable" -> (Callable<String>) () -> "later";
                default -> null;
            };
        }

        @PostMapping("/primitive")
        @ResponseStatus(HttpStatus.CREATED)
        @Idempotent
        long primitive() {
            return 1000L + RUNS.incrementAndGet();
        }

        @PostMapping("/void")
        @ResponseStatus(HttpStatus.NO_CONTENT)
        @Idempotent
        void nothing() {
            RUNS.incrementAndGet();
        }

        @PostMapping("/direct/{kind}")
        @Idempotent
        void direct(@PathVariable String kind, HttpServletResponse response) throws IOException {
            int run = RUNS.incrementAndGet();
            switch (kind) {
                case "redirect" -> response.sendRedirect("/receipts/" + run);
                case "error" -> response.sendError(410);
                case "huge" -> response.getOutputStream().write(new byte[1025]);
                default -> {
                    response.setStatus(202);
                    response.setContentType("text/plain");
                    response.setCharacterEncoding("UTF-8");
                    response.getWriter().print("größe " + run);
                }
            }
        }

        @PostMapping("/headers")
        @Idempotent
        ResponseEntity<String> headers(HttpServletResponse response) {
            response.addCookie(new Cookie("a", "1"));
            response.setHeader("Replaced", "handler");
            response.setDateHeader("Expires", 0);
            return ResponseEntity.ok()
                    .header("Link", "<a>", "<b>")
                    .header("Extended", "handler")
                    .header("set-cookie", "b=2")
                    .header("Proxy-Authenticate", "Basic")
                    .header("Connection", "Hop")
                    .header("Hop", "1")
                    .body("done");
        }

        @PostMapping("/flaky")
        @Idempotent
        String flaky(HttpServletResponse response) {
            if (RUNS.incrementAndGet() == 1) {
                response.setHeader("Retry-After", "7");
                throw new ResponseStatusException(HttpStatus.BAD_GATEWAY);
            }
            return unique();
        }
    }

    static class Endless extends InputStream {
        @Override
        public int read() {
            return 0;
        }

        @Override
        public int read(byte[] target, int offset, int length) {
            return length;
        }
    }

    @RestControllerAdvice(assignableTypes = Endpoints.class)
    static class Envelopes implements ResponseBodyAdvice<Object> {

        @Override
        public boolean supports(MethodParameter type, Class<? extends HttpMessageConverter<?>> converter) {
            return true;
        }

        @Override
        public Object beforeBodyWrite(
                Object body,
                MethodParameter type,
                MediaType contentType,
                Class<? extends HttpMessageConverter<?>> converter,
                ServerHttpRequest request,
                ServerHttpResponse response) {
            RENDERINGS.incrementAndGet();
            return body instanceof Receipt ? Map.of("data", body) : body;
        }
    }

    static class Filters {
        @Bean
        Filter headers() {
            return (request, response, chain) -> {
                for (String name : List.of("Request-Id", "Replaced", "Extended")) {
                    ((HttpServletResponse) response).setHeader(name, unique());
                }
                chain.doFilter(request, response);
            };
        }
    }

    @Override
    Node start() {
        return new Node(
                Node.MVC,
                List.of(Endpoints.class, Envelopes.class, Filters.class),
                "spring.jackson.property-naming-strategy=SNAKE_CASE",
                "extrafun.web.max-response-size=1KB");
    }

    @BeforeEach
    void resetCounts() {
        RUNS.set(0);
        RENDERINGS.set(0);
    }

    @Test
    void theApplicationsConvertersAndAdviceRenderTheResultOnce() {
        Reply first = post("/value/record").send().assertFirst(200);

        assertThat(first.text())
                .isEqualTo("{\"data\":{\"receipt_id\":\"r1\",\"amount\":12.50,\"day\":\"2024-02-29\"}}");
        post("/value/record").send().assertReplayOf(first);
        assertThat(RENDERINGS).hasValue(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /value/map       | 200 | {"lines":[1,"größe"]} | application/json
            /value/optional  | 200 | 1                     | application/json
            /value/null      | 200 | ''                    | ''
            /value/declined  | 402 | no 1                  | text/plain
            /value/problem   | 409 | "status":409          | application/problem+json
            /value/bytes     | 200 | ''                    | application/octet-stream
            /primitive       | 201 | 1001                  | application/json
            /void            | 204 | ''                    | ''
            /direct/writer   | 202 | größe 1               | text/plain;charset=UTF-8
            /direct/redirect | 302 | ''                    | ''
            """)
    void everyKindOfResultIsReplayedByteForByte(String path, int status, String text, String type) {
        Reply first = post(path).send().assertFirst(status);

        assertThat(first.text()).contains(text);
        assertThat(String.join("", first.header("Content-Type"))).startsWith(type);
        post(path).send().assertReplayOf(first);
        assertThat(RUNS).hasValue(1);
    }

    @ParameterizedTest
    @CsvSource({"/value/declined, /cards", "/direct/redirect, /receipts/1"})
    void aReplayKeepsTheLocation(String path, String location) {
        post(path).send();

        assertThat(post(path).send().header("Location")).containsExactly(location);
    }

    @Test
    void sendErrorIsReplayedAsARequestForTheErrorPage() {
        post("/direct/error").send().assertFirst(410);
        Reply replay = post("/direct/error").send();

        assertThat(replay.text()).contains("\"status\":410");
        assertThat(replay.isReplay()).isTrue();
        assertThat(RUNS).hasValue(1);
    }

    @Test
    void theHandlersHeadersAreReplayedButNoCookiesHopByHopHeadersOrThoseOfFilters() {
        Reply first = post("/headers").send().assertFirst(200);
        Reply replay = post("/headers").send().assertReplayOf(first);

        assertThat(List.of(first, replay)).allSatisfy(reply -> {
            assertThat(reply.header("Link")).containsExactly("<a>", "<b>");
            assertThat(reply.header("Expires")).containsExactly("Thu, 01 Jan 1970 00:00:00 GMT");
            assertThat(reply.header("Replaced")).containsExactly("handler");
            assertThat(reply.header("Extended")).hasSize(2).endsWith("handler");
            assertThat(reply.header("Request-Id")).hasSize(1);
        });
        assertThat(replay.header("Request-Id")).isNotEqualTo(first.header("Request-Id"));
        assertThat(replay.header("Extended")).isNotEqualTo(first.header("Extended"));
        assertThat(first.header("Set-Cookie")).containsExactlyInAnyOrder("a=1", "b=2");
        for (String name : List.of("Set-Cookie", "Proxy-Authenticate", "Connection", "Hop")) {
            assertThat(first.header(name)).as(name).isNotEmpty();
            assertThat(replay.header(name)).as(name).isEmpty();
        }
    }

    @Test
    void aThrownExceptionFreesTheKey() {
        assertThat(post("/flaky").send().assertFirst(502).header("Retry-After")).containsExactly("7");

        Reply second = post("/flaky").send().assertFirst(200);
        post("/flaky").send().assertReplayOf(second);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/value/huge", "/value/endless", "/direct/huge", "/value/callable"})
    void aResponseThatCannotBeKeptIsAnErrorButNoReasonToRunAgain(String path) {
        post(path).send().assertFirst(500);

        post(path).send().assertProblem(500, "will not be processed again");
        assertThat(RUNS).hasValue(1);
    }

    @Test
    void soIsOneThatTheClientDoesNotAccept() {
        post("/value/map").header("Accept", "image/png").send().assertFirst(406);

        post("/value/map").send().assertProblem(500, "will not be processed again");
        assertThat(RUNS).hasValue(1);
    }
}
