package dev.extrafun.sample;

import static dev.extrafun.sample.Problems.require;

import java.time.Duration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class QuoteController {

    private final QuoteService quotes;
    private final LargeOrders largeOrders;

    QuoteController(QuoteService quotes, LargeOrders largeOrders) {
        this.quotes = quotes;
        this.largeOrders = largeOrders;
    }

    @GetMapping("/quotes")
    QuoteService.Quotes quotes(
            @RequestParam(defaultValue = "bolts") String item,
            @RequestParam(defaultValue = "1") int quantity,
            @RequestParam(defaultValue = "${desk.quote-deadline-millis}") int deadlineMillis) {
        require(!item.isBlank() && item.length() <= 80, "item must be a name of 1 to 80 characters.");
        require(quantity >= 1, "quantity must be 1 or more.");
        require(deadlineMillis >= 1 && deadlineMillis <= 10_000, "deadlineMillis must be between 1 and 10000.");
        largeOrders.warn(item, quantity);
        return quotes.ask(item, quantity, Duration.ofMillis(deadlineMillis));
    }
}
