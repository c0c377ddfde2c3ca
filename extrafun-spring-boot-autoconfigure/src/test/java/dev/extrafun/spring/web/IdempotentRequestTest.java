package dev.extrafun.spring.web;

import static dev.extrafun.spring.web.Call.part;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.Signal;
import jakarta.servlet.http.HttpServletRequest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.mock.web.MockMultipartFile;
import org.springframework.mock.web.MockMultipartHttpServletRequest;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartRequest;

/** What counts as the same request, and how large one may be. */
class IdempotentRequestTest extends NodeFixture {

    private static final int LIMIT = 1024;
    private static final String FILE = "name=\"file\"; filename=\"a.txt\"";

    @RestController
    static class Endpoints {

        @Autowired
        HttpServletRequest request;

        @PostMapping("/json/{id}")
        @Idempotent
        String json(@RequestBody Map<String, Object> body) {
            return body + unique();
        }

        @RequestMapping("/form")
        @Idempotent
        String form(@RequestParam String a) {
            return a + unique();
        }

        @PostMapping("/raw")
        @Idempotent
        String raw(InputStream body) throws IOException {
            return new String(body.readAllBytes(), UTF_8) + unique();
        }

        @PostMapping("/injected")
        @Idempotent
        String injected() throws IOException {
            return request.getReader().readLine() + unique();
        }

        @PostMapping("/upload")
        @Idempotent
        String upload(@RequestPart MultipartFile file, HttpServletRequest whole) throws IOException {
            assertThat(whole).isInstanceOf(MultipartRequest.class);
            return file.getBytes().length + " " + unique();
        }
    }

    @Override
    Node start() {
        return new Node(Node.MVC, List.of(Endpoints.class), "extrafun.web.max-request-size=" + LIMIT + "B");
    }

    @Test
    void jsonThatDiffersInWhiteSpaceOrMemberOrderIsTheSame() {
        Reply first = post("/json/1")
                .json("{\"a\":1,\"b\":{\"c\":[1,2],\"d\":\"x y\"}}")
                .send();

        assertThat(first.assertFirst(200).text()).startsWith("{a=1, b={c=[1, 2], d=x y}}");
        post("/json/1")
                .body("application/json; charset=utf-8", "{ \"b\": {\"d\": \"x y\",\n\t\"c\": [1, 2]}, \"a\": 1 }\r\n")
                .send()
                .assertReplayOf(first);
        post("/json/1")
                .json("{\"a\":1,\"b\":{\"c\":[2,1],\"d\":\"x y\"}}")
                .send()
                .assertMismatch();
        post("/json/1")
                .json("{\"a\":1,\"b\":{\"c\":[1,2],\"d\":\"xy\"}}")
                .send()
                .assertMismatch();
    }

    @Test
    void thePathAndTheQueryCount() {
        Reply first = post("/json/1?a=1&a=2&b=3").json("{}").send().assertFirst(200);

        post("/json/1?b=3&a=1&a=2").json("{}").send().assertReplayOf(first);
        post("/json/2?a=1&a=2&b=3").json("{}").send().assertMismatch();
        post("/json/1?a=2&a=1&b=3").json("{}").send().assertMismatch();
        post("/json/1").json("{}").send().assertMismatch();
    }

    @Test
    void methodsThatHttpDoesNotDefineShareAnEndpointAndDifferAsRequests() {
        post("/form?a=1").method("BREW").send().assertFirst(200);

        post("/form?a=1").method("POUR").send().assertMismatch();
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST", "PUT"})
    void aFormCountsByItsFields(String method) {
        Reply first = post("/form").method(method).form("a=x+y&b=2").send().assertFirst(200);

        assertThat(first.text()).startsWith("x y");
        post("/form").method(method).form("b=2&a=x%20y").send().assertReplayOf(first);
        post("/form").method(method).form("a=x+y&b=3").send().assertMismatch();
    }

    @ParameterizedTest
    @ValueSource(strings = {"application/octet-stream", "application/x-www-form-urlencoded", "application/json"})
    void aHandlerThatReadsTheBodyItselfGetsItAsItCame(String type) {
        Reply first = post("/raw").body(type, "a=%41 &b").send().assertFirst(200);

        assertThat(first.text()).startsWith("a=%41 &b");
        post("/raw").chunked(type, "a=%41 &b").send().assertReplayOf(first);
        post("/raw").body(type, "a=%41&b").send().assertMismatch();
    }

    @Test
    void soDoesOneThatInjectsTheRequest() {
        assertThat(post("/injected").body("text/plain", "line\n").send().text()).startsWith("line");
    }

    @Test
    void multipartCountsByItsPartsWhateverTheBoundary() {
        String file = part(FILE, "text/plain", "hello");
        String meta = part("name=\"meta\"", "application/json", "{\"a\":1,\"b\":2}");
        Reply first = post("/upload").multipart(file, meta).send().assertFirst(200);

        assertThat(first.text()).startsWith("5 ");
        post("/upload")
                .multipart(part("name=\"meta\"", "application/json", "{\"b\": 2, \"a\": 1}"), file)
                .send()
                .assertReplayOf(first);
        post("/upload").multipart(file.replace("hello", "jello"), meta).send().assertMismatch();
        post("/upload").multipart(file.replace("a.txt", "b.txt"), meta).send().assertMismatch();
        post("/upload").multipart(file, meta.replace('2', '3')).send().assertMismatch();
        post("/upload").multipart(file).send().assertMismatch();
    }

    @Test
    void anUploadMayPassTheLimitAndItsLastByteCounts() {
        String large = "x".repeat(100 * LIMIT);

        post("/upload")
                .multipart(part(FILE, "application/json", large + "1"))
                .send()
                .assertFirst(200);
        post("/upload")
                .multipart(part(FILE, "application/json", large + "2"))
                .send()
                .assertMismatch();
    }

    @Test
    void anUploadCountsUnderMockMvcToo() throws Exception {
        MockMvc mvc = MockMvcBuilders.webAppContextSetup((WebApplicationContext) node.context)
                .build();

        assertThat(upload(mvc, "hello", "note")).isEqualTo(200);
        assertThat(upload(mvc, "hello", "note")).isEqualTo(200);
        assertThat(upload(mvc, "jello", "note")).isEqualTo(422);
        assertThat(upload(mvc, "hello", "other")).isEqualTo(422);
    }

    @Test
    void aBodyPastTheLimitGets413AndLeavesTheKeyFree() {
        String largest = "x".repeat(LIMIT);

        post("/raw").body("text/plain", largest + "x").send().assertProblem(413, LIMIT + " bytes");
        post("/raw").chunked("text/plain", largest + "x").send().assertProblem(413, LIMIT + " bytes");
        post("/form")
                .chunked("application/x-www-form-urlencoded", "a=" + largest)
                .send()
                .assertProblem(413, LIMIT + " bytes");
        post("/raw").body("text/plain", largest).send().assertFirst(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Content-Length: 5000000000\r\n\r\n", "Transfer-Encoding: chunked\r\n\r\n7ffffff\r\n"})
    void aHugeBodyIsRefusedBeforeItHasArrived(String framing) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), node.port())) {
            socket.setSoTimeout((int) Signal.PATIENCE.toMillis());
            String head = "POST /raw HTTP/1.1\r\nHost: localhost\r\nIdempotency-Key: " + key + "\r\n" + framing;
            socket.getOutputStream().write((head + "x".repeat(2 * LIMIT)).getBytes(US_ASCII));

            assertThat(new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII)).readLine())
                    .startsWith("HTTP/1.1 413");
        }
    }

    private int upload(MockMvc mvc, String content, String note) throws Exception {
        MockMultipartHttpServletRequest request = new MockMultipartHttpServletRequest();
        request.setRequestURI("/upload");
        request.addFile(new MockMultipartFile("file", content.getBytes(UTF_8)));
        request.addParameter("note", note);
        request.addHeader("Idempotency-Key", key);
        return mvc.perform(context -> request).andReturn().getResponse().getStatus();
    }
}
