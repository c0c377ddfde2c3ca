package dev.extrafun.sample;

import dev.extrafun.state.Persisted;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.Storable;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Stands in for a table of orders, so that the desk needs no database. It counts them all, and keeps the latest. */
@Component
@Persisted(name = "orders")
class OrderBook implements Storable<OrderBook.Orders>, Restorable<OrderBook.Orders> {

    private static final int KEPT = 100;

    record Order(UUID id, String item, int quantity, Instant placedAt) {}

    record Orders(long placed, List<Order> latest) {}

    private Orders orders = new Orders(0, List.of());

    @Override
    public synchronized Orders store() {
        return orders;
    }

    @Override
    public synchronized void restore(Orders state) {
        orders = state;
    }

    synchronized Order place(String item, int quantity) {
        Order order = new Order(UUID.randomUUID(), item, quantity, Instant.now());
        List<Order> latest = Stream.concat(Stream.of(order), orders.latest().stream())
                .limit(KEPT)
                .toList();
        orders = new Orders(orders.placed() + 1, latest);
        return order;
    }

    Optional<Order> find(UUID id) {
        return store().latest().stream().filter(order -> order.id().equals(id)).findAny();
    }
}
