package dev.extrafun.spring.internal.json;

import java.util.List;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;

/**
 * The stored form of a {@link Pageable}.
 *
 * @param size 0 if it is unpaged
 * @param offset not needed to rebuild it, but shows the difference if it does not begin where its page does
 */
record StoredPageable(int page, int size, long offset, List<Order> sort) {

    record Order(String property, Sort.Direction direction, boolean ignoreCase, Sort.NullHandling nulls) {}

    static StoredPageable of(Pageable pageable) {
        List<Order> sort = pageable.getSort().stream()
                .map(order -> new Order(
                        order.getProperty(), order.getDirection(), order.isIgnoreCase(), order.getNullHandling()))
                .toList();
        return pageable.isPaged()
                ? new StoredPageable(pageable.getPageNumber(), pageable.getPageSize(), pageable.getOffset(), sort)
                : new StoredPageable(0, 0, 0, sort);
    }

    Pageable toPageable() {
        Sort orders = Sort.by(sort.stream()
                .map(order -> new Sort.Order(order.direction(), order.property(), order.ignoreCase(), order.nulls()))
                .toList());
        return size == 0 ? Pageable.unpaged(orders) : PageRequest.of(page, size, orders);
    }
}
