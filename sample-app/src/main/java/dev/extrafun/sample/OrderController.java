package dev.extrafun.sample;

import static dev.extrafun.sample.Problems.require;

import dev.extrafun.sample.OrderBook.Order;
import dev.extrafun.spring.web.Idempotent;
import dev.extrafun.state.StateManager;
import java.net.URI;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Places each order once, however often it is sent. The handler knows nothing of keys or retries. */
@RestController
class OrderController {

    record NewOrder(@Nullable String item, @Nullable Integer quantity) {}

    private final OrderBook book;
    private final StateManager state;

    OrderController(OrderBook book, StateManager state) {
        this.book = book;
        this.state = state;
    }

    @PostMapping(path = "/orders", produces = "application/json")
    @Idempotent
    ResponseEntity<Order> place(@RequestBody NewOrder request) {
        String item = Objects.requireNonNullElse(request.item(), "");
        int quantity = Objects.requireNonNullElse(request.quantity(), 0);
        require(!item.isBlank() && item.length() <= 80, "item must be a name of 1 to 80 characters.");
        require(quantity >= 1, "quantity must be 1 or more.");
        Order order = book.place(item, quantity);
        // The answer will survive a crash, so the order must not wait for the periodic store.
        state.store("orders");
        return ResponseEntity.created(URI.create("/orders/" + order.id())).body(order);
    }

    @GetMapping("/orders")
    OrderBook.Orders orders() {
        return book.store();
    }

    @GetMapping("/orders/{id}")
    ResponseEntity<Order> order(@PathVariable UUID id) {
        return ResponseEntity.of(book.find(id));
    }
}
