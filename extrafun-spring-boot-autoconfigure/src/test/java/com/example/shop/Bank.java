package com.example.shop;

import dev.extrafun.task.WithTimeout;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.stereotype.Service;

@Service
class Bank {
    private final AtomicBoolean firstCall = new AtomicBoolean(true);

    @WithTimeout("2s")
    public void charge(String reference, long cents) throws InterruptedException {
        if (firstCall.getAndSet(false)) {
            Thread.sleep(60_000);
        }
        System.out.println("The bank charged " + cents + " cents");
    }
}
