package com.example.shop;

import dev.extrafun.spring.web.Idempotent;
import java.util.List;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Payments {
    record NewPayment(long cents) {}

    record Payment(UUID id, long cents) {}

    private final Bank bank;
    private final JdbcClient database;

    Payments(Bank bank, JdbcClient database) {
        this.bank = bank;
        this.database = database;
    }

    @PostMapping("/payments")
    @Transactional(rollbackFor = Exception.class)
    @Idempotent
    public ResponseEntity<Payment> pay(@RequestHeader("Idempotency-Key") String key, @RequestBody NewPayment request)
            throws InterruptedException {
        Payment payment = new Payment(UUID.randomUUID(), request.cents());
        database.sql("insert into payment values (:id, :cents)")
                .paramSource(payment)
                .update();
        bank.charge(key, payment.cents());
        return ResponseEntity.status(HttpStatus.CREATED).body(payment);
    }

    @GetMapping("/payments")
    public List<Payment> all() {
        return database.sql("select id, cents from payment")
                .query(Payment.class)
                .list();
    }
}
