package dev.extrafun.benchmarks;

import dev.extrafun.copy.XCopy;
import java.util.function.BiFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.springframework.beans.BeanUtils;

/** Copies five fields and changes one. */
public class Copy extends Micro {

    public record Order(long id, String item, int quantity, double price, String note) {}

    private static final XCopy<Order> ORDERS = XCopy.of(Order.class);
    private static final BiFunction<Order, String, Order> WITH_NOTE = ORDERS.wither(Order::note);

    private Order order = new Order(1234, "bolts", 500, 4.2, "first");
    private String note = "second";
    private final OrderBean bean = new OrderBean();

    @Benchmark
    public Order wither() {
        return WITH_NOTE.apply(order, note);
    }

    @Benchmark
    public Order fromWith() {
        return ORDERS.from(order).with(Order::note, note).copy();
    }

    @Benchmark
    public OrderBean beanUtils() {
        OrderBean copy = new OrderBean();
        BeanUtils.copyProperties(bean, copy);
        copy.setNote(note);
        return copy;
    }

    @Benchmark
    public Order floor() {
        return new Order(order.id(), order.item(), order.quantity(), order.price(), note);
    }

    /** The same fields as {@code BeanUtils} needs them. */
    public static class OrderBean {
        private long id = 1234;
        private String item = "bolts";
        private int quantity = 500;
        private double price = 4.2;
        private String note = "first";

        public long getId() {
            return id;
        }

        public void setId(long id) {
            this.id = id;
        }

        public String getItem() {
            return item;
        }

        public void setItem(String item) {
            this.item = item;
        }

        public int getQuantity() {
            return quantity;
        }

        public void setQuantity(int quantity) {
            this.quantity = quantity;
        }

        public double getPrice() {
            return price;
        }

        public void setPrice(double price) {
            this.price = price;
        }

        public String getNote() {
            return note;
        }

        public void setNote(String note) {
            this.note = note;
        }
    }
}
