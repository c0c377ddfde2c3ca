package dev.extrafun.quotes;

import dev.extrafun.task.WithTimeout;
import org.springframework.stereotype.Service;

@Service
public class Quotes {

    private final Supplier supplier;

    public Quotes(Supplier supplier) {
        this.supplier = supplier;
    }

    @WithTimeout("2s")
    public String of(String part) throws InterruptedException {
        return supplier.quote(part);
    }
}
