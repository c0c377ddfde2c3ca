package dev.extrafun.docs;

import dev.extrafun.once.Once;
import dev.extrafun.task.WithTimeout;
import org.springframework.stereotype.Service;

@Service
class Checkout {
    private final Gateway gateway;

    Checkout(Gateway gateway) {
        this.gateway = gateway;
    }

    @WithTimeout("2s")
    @Once(name = "charge", key = "#orderId", fingerprint = "#cents", durable = true)
    public Receipt charge(String orderId, long cents) {
        return gateway.charge(orderId, cents); // a repeat gets the first receipt
    }
}
