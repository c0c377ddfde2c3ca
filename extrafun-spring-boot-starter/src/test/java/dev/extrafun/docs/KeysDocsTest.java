package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Once;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.spring.AutoConfigureExtraFun;
import java.time.Instant;
import java.util.Date;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.stereotype.Service;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig(Transfers.class)
@AutoConfigureExtraFun
@TestPropertySource(properties = "extrafun.strict=true")
class KeysDocsTest {

    @Test
    void theKeyKeepsUsersApartAndTheFingerprintRefusesAnotherTransfer(@Autowired Transfers transfers) {
        assertThat(transfers.send("ann", "r1", transfer(5))).isEqualTo("sent 5");
        assertThat(transfers.send("ann", "r1", transfer(5))).isEqualTo("sent 5");
        assertThat(transfers.send("bob", "r1", transfer(700))).isEqualTo("sent 700");
        assertThatThrownBy(() -> transfers.send("ann", "r1", transfer(700))).isInstanceOf(OnceMismatchException.class);
    }

    private static Transfer transfer(long cents) {
        Transfer transfer = new Transfer();
        transfer.iban = "DE02";
        transfer.cents = cents;
        transfer.due = Date.from(Instant.EPOCH);
        return transfer;
    }
}

class Transfer {
    public String iban;
    public long cents;
    public Date due;
}

@Service
class Transfers {

    @Once(name = "transfer", key = "{#user, #requestId}", fingerprint = "#transfer", durable = true)
    public String send(String user, String requestId, Transfer transfer) {
        return "sent " + transfer.cents;
    }
}
