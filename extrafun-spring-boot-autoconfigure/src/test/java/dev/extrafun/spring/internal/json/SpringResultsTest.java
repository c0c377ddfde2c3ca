package dev.extrafun.spring.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.extrafun.once.Once;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.store.JsonCodec;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/** Spring's own classes as durable results. Strict mode makes any report fail these tests. */
class SpringResultsTest {

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    AopAutoConfiguration.class, StoreAutoConfiguration.class, OnceAutoConfiguration.class))
            .withPropertyValues("extrafun.store.type=memory", "extrafun.strict=true")
            .withBean(Results.class);

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    sealed interface Receipt {}

    record Paid(String id, Instant at) implements Receipt {}

    static class Results {
        @Once(name = "response", key = "#key", durable = true)
        public ResponseEntity<List<Receipt>> response(int key, ResponseEntity<List<Receipt>> result) {
            return result;
        }

        @Once(name = "empty", durable = true)
        public ResponseEntity<Void> empty() {
            return ResponseEntity.noContent().eTag("\"1\"").build();
        }

        @Once(name = "problem", key = "#key", durable = true)
        public ResponseEntity<ProblemDetail> problem(int key, ProblemDetail result) {
            return ResponseEntity.status(422).body(result);
        }

        @Once(name = "page", key = "#key", durable = true)
        public Page<Receipt> page(int key, Page<Receipt> result) {
            return result;
        }

        @Once(name = "slice", durable = true)
        public Slice<String> slice(Slice<String> result) {
            return result;
        }
    }

    private static final List<Receipt> RECEIPTS = List.of(new Paid("r1", Instant.EPOCH));

    @Test
    void aResponseKeepsItsStatusHeadersAndBody() {
        runner.run(context -> {
            Results results = context.getBean(Results.class);
            ResponseEntity<List<Receipt>> created = ResponseEntity.created(URI.create("/r/1"))
                    .header("X-Tag", "a", "b")
                    .body(RECEIPTS);
            ResponseEntity<List<Receipt>> unusual = ResponseEntity.status(499).build();
            results.response(1, created);
            results.response(2, unusual);

            assertThat(results.response(1, null)).isEqualTo(created).isNotSameAs(created);
            assertThat(results.response(1, null).getHeaders().getValuesAsList("x-tag"))
                    .containsExactly("a", "b");
            assertThat(results.response(2, null)).isEqualTo(unusual);
            assertThat(results.empty()).isEqualTo(results.empty());
        });
    }

    @Test
    void aProblemKeepsTheClassesOfItsPropertiesOrIsReported() {
        runner.run(context -> {
            Results results = context.getBean(Results.class);
            ProblemDetail bare = ProblemDetail.forStatus(404);
            ProblemDetail full = ProblemDetail.forStatusAndDetail(HttpStatus.CONFLICT, "Out of stock");
            full.setType(URI.create("urn:stock"));
            full.setTitle("No stock");
            full.setInstance(URI.create("/orders/1"));
            full.setProperty("left", 5L);
            full.setProperty("at", Instant.EPOCH);
            full.setProperty("errors", List.of(Map.of("price", new BigDecimal("1.50"), "tag", "#1")));
            ProblemDetail withRecord = ProblemDetail.forStatus(400);
            withRecord.setProperty("receipt", RECEIPTS.get(0));
            results.problem(1, bare);
            results.problem(2, full);

            assertThat(results.problem(1, null).getBody()).isEqualTo(bare);
            assertThat(results.problem(2, null).getBody()).isEqualTo(full);
            assertThatThrownBy(() -> results.problem(3, withRecord))
                    .hasMessageContaining("ResponseEntity.body.properties[]");
        });
    }

    @Test
    void aPageKeepsItsPlaceItsSortAndItsTotal() {
        runner.run(context -> {
            Results results = context.getBean(Results.class);
            Sort sort = Sort.by(
                    Sort.Order.desc("at").nullsLast(), Sort.Order.asc("id").ignoreCase());
            List<Page<Receipt>> pages = List.of(
                    new PageImpl<>(RECEIPTS, PageRequest.of(2, 1, sort), 7), new PageImpl<>(RECEIPTS), Page.empty());
            for (int key = 0; key < pages.size(); key++) {
                results.page(key, pages.get(key));

                assertThat(results.page(key, null)).isEqualTo(pages.get(key));
            }
            Slice<String> slice = results.slice(new SliceImpl<>(List.of("a"), PageRequest.of(0, 1), true));
            assertThat(results.slice(null)).isEqualTo(slice);
        });
    }

    @Test
    void theStoredFormsAreFrozen() throws Exception {
        record All(ResponseEntity<ProblemDetail> response, Page<String> page, Slice<String> slice) {}
        ProblemDetail problem = ProblemDetail.forStatusAndDetail(HttpStatus.CONFLICT, "d");
        problem.setType(URI.create("urn:t"));
        problem.setProperty("left", 5L);
        All all = new All(
                ResponseEntity.status(409).header("X-A", "1").body(problem),
                new PageImpl<>(List.of("a"), PageRequest.of(2, 1, Sort.by("id")), 7),
                new SliceImpl<>(List.of("b")));
        JsonCodec codec = JsonCodec.create(1024);
        try (InputStream in = getClass().getResourceAsStream("/fixtures/spring-values-1.json")) {
            byte[] frozen = in.readAllBytes();

            assertThat(codec.decodeExactly(frozen, All.class)).isEqualTo(all);
            assertThat(codec.encode(all, All.class)).asString(UTF_8).isEqualTo(new String(frozen, UTF_8));
        }
    }
}
