package dev.extrafun.sample;

import dev.extrafun.once.Once;
import dev.extrafun.text.Display;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** Warns about the first large order, and then keeps quiet. */
@Service
class LargeOrders {

    private static final Logger log = LoggerFactory.getLogger(LargeOrders.class);

    @Once(name = "large-order-warning", when = "#quantity > 512")
    public void warn(String item, int quantity) {
        log.warn("Large order: {} of {}. Later ones are not reported.", quantity, Display.show(item));
    }
}
