package dev.extrafun.sample;

import static dev.extrafun.sample.Problems.problem;
import static dev.extrafun.sample.Problems.require;

import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceMismatchException;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

@RestController
class PaymentController {

    private static final BigDecimal MAX_AMOUNT = BigDecimal.valueOf(1_000_000);

    record Payment(@Nullable BigDecimal amount) {}

    private final PaymentService payments;
    private final Stats stats;

    PaymentController(PaymentService payments, Stats stats) {
        this.payments = payments;
        this.stats = stats;
    }

    @PostMapping("/payments")
    PaymentService.Receipt pay(@RequestHeader("Idempotency-Key") String key, @RequestBody Payment payment)
            throws InterruptedException {
        BigDecimal amount = Objects.requireNonNullElse(payment.amount(), BigDecimal.ZERO);
        require(!key.isBlank(), "Idempotency-Key is blank. Send a new random text with each new payment.");
        require(
                amount.signum() > 0
                        && amount.compareTo(MAX_AMOUNT) <= 0
                        && amount.stripTrailingZeros().scale() <= 2,
                "amount must be between 0.01 and 1000000, in whole cents.");
        stats.paymentRequested();
        return payments.charge(key, amount);
    }

    @ExceptionHandler
    ProblemDetail mismatched(OnceMismatchException e) {
        return problem(
                HttpStatus.UNPROCESSABLE_CONTENT,
                e,
                "This Idempotency-Key was used with another amount. Use a new key for a new payment.");
    }

    @ExceptionHandler
    ProblemDetail inProgress(OnceInProgressException e) {
        return problem(HttpStatus.CONFLICT, e, "This payment is still under way. Send it again later.");
    }
}
