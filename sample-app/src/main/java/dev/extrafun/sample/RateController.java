package dev.extrafun.sample;

import dev.extrafun.lazy.LazyOptional;
import dev.extrafun.sample.RateSource.Rates;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class RateController {

    record Peek(@Nullable Rates rates) {}

    private final LazyOptional<Rates> rates;

    RateController(LazyOptional<Rates> rates) {
        this.rates = rates;
    }

    @GetMapping("/rates")
    Rates get() {
        return rates.get();
    }

    @GetMapping("/rates/peek")
    Peek peek() {
        return new Peek(rates.peek().orElse(null));
    }

    @DeleteMapping("/rates")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void clear() {
        rates.clear();
    }
}
