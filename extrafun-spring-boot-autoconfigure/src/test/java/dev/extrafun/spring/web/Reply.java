package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import java.net.http.HttpResponse;
import java.util.List;

/** An HTTP response, and the assertions that the tests make about one. */
record Reply(HttpResponse<byte[]> http) {

    int status() {
        return http.statusCode();
    }

    String text() {
        return new String(http.body(), UTF_8);
    }

    List<String> header(String name) {
        return http.headers().allValues(name);
    }

    boolean isReplay() {
        return header("Idempotent-Replayed").equals(List.of("true"));
    }

    Reply assertFirst(int status) {
        assertThat(status()).as(text()).isEqualTo(status);
        assertThat(header("Idempotent-Replayed")).isEmpty();
        return this;
    }

    Reply assertReplayOf(Reply first) {
        assertThat(status()).as(text()).isEqualTo(first.status());
        assertThat(isReplay()).as("marked as a replay").isTrue();
        assertThat(http.body()).isEqualTo(first.http.body());
        assertThat(header("Content-Type")).isEqualTo(first.header("Content-Type"));
        assertThat(header("Location")).isEqualTo(first.header("Location"));
        return this;
    }

    Reply assertProblem(int status, String detail) {
        assertThat(status()).as(text()).isEqualTo(status);
        assertThat(header("Content-Type")).singleElement().asString().startsWith("application/problem+json");
        assertThat(JsonPath.<Integer>read(text(), "status")).isEqualTo(status);
        assertThat(JsonPath.<String>read(text(), "detail")).contains(detail);
        return this;
    }

    void assertMismatch() {
        assertProblem(422, "different request");
    }
}
