package dev.extrafun.docs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dev.extrafun.once.OnceRunner;
import dev.extrafun.task.DeadlineExceededException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

@SpringBootTest(
        classes = Shop.class,
        properties = {"extrafun.store.type=memory", "extrafun.strict=true"})
class CheckoutTest {

    @MockitoBean
    Gateway gateway;

    @Autowired
    Checkout checkout;

    @Autowired
    OnceRunner once;

    @AfterEach
    void forgetTheOrder() {
        once.forget("charge", "order-1");
    }

    @Test
    void chargesOnce() {
        checkout.charge("order-1", 1000);
        checkout.charge("order-1", 1000);

        verify(gateway, times(1)).charge("order-1", 1000);
    }

    @Test
    void chargesAgainAfterATimeout() {
        when(gateway.charge("order-1", 1000))
                .thenThrow(new DeadlineExceededException("gateway", Duration.ofSeconds(2), null))
                .thenReturn(new Receipt("order-1", 1000));

        assertThrows(DeadlineExceededException.class, () -> checkout.charge("order-1", 1000));
        assertEquals(new Receipt("order-1", 1000), checkout.charge("order-1", 1000));
    }
}
