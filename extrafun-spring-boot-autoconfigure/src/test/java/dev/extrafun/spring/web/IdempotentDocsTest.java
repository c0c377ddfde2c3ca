package dev.extrafun.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.once.OnceRunner;
import java.net.URI;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** The examples of docs/idempotent.md and the README. */
class IdempotentDocsTest extends NodeFixture {

    private static final String BOLTS = "{\"item\": \"bolts\", \"quantity\": 10}";

    @RestController
    static class Shop {

        @PostMapping("/shops/{shop}/refunds")
        @Idempotent(scope = "#shop", ttl = "7d", maxWait = "5s")
        String refund(@PathVariable String shop, @RequestHeader("Idempotency-Key") String key) {
            return refundAtGateway(shop, key);
        }

        private static String refundAtGateway(String shop, String key) {
            return shop + key + unique();
        }
    }

    @Override
    Node start() {
        Node started = new Node(
                Node.JDBC + "|JdbcClient",
                List.of(OrderController.class, Shop.class, Logins.class),
                "extrafun.store.type=jdbc");
        started.bean(JdbcClient.class)
                .sql("CREATE TABLE orders (id UUID, item VARCHAR(80), quantity INT)")
                .update();
        return started;
    }

    @Test
    void anOrderIsPlacedOnceUntilItsKeyIsForgotten() {
        Call order = post("/orders").user("alice").json(BOLTS);
        Reply first = order.send().assertFirst(201);
        order.send().assertReplayOf(first);
        assertThat(node.bean(JdbcClient.class)
                        .sql("SELECT id FROM orders")
                        .query(String.class)
                        .list())
                .singleElement()
                .satisfies(id -> assertThat(first.header("Location")).containsExactly("/orders/" + id));

        OnceRunner once = node.bean(OnceRunner.class);
        once.forget("POST /orders", List.of("alice", key));

        order.send().assertFirst(201);
    }

    @Test
    void aRefundBelongsToItsShop() {
        Reply first = post("/shops/a/refunds").user("alice").send().assertFirst(200);

        post("/shops/a/refunds").user("bob").send().assertReplayOf(first);
        post("/shops/b/refunds").user("alice").send().assertFirst(200);
    }
}

@RestController
class OrderController {

    record NewOrder(String item, int quantity) {}

    record Order(UUID id, String item, int quantity) {}

    private final JdbcClient database;

    OrderController(JdbcClient database) {
        this.database = database;
    }

    @PostMapping("/orders")
    @Transactional
    @Idempotent
    ResponseEntity<Order> place(@RequestBody NewOrder request) {
        Order order = save(request);
        return ResponseEntity.created(URI.create("/orders/" + order.id())).body(order);
    }

    private Order save(NewOrder request) {
        Order order = new Order(UUID.randomUUID(), request.item(), request.quantity());
        database.sql("insert into orders values (:id, :item, :quantity)")
                .paramSource(order)
                .update();
        return order;
    }
}
