package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.docs.ListenerRecipeTest.Warehouse;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.AutoConfigureExtraFun;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.activemq.ActiveMQConnectionFactory;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jms.annotation.EnableJms;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.DefaultJmsListenerContainerFactory;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.stereotype.Component;

class ListenerRecipeTest {

    interface Warehouse {
        void ship(String orderId);
    }

    @EnableJms
    @AutoConfigureExtraFun
    static class Application {}

    private final BlockingQueue<String> shipped = new LinkedBlockingQueue<>();
    private final AtomicBoolean closed = new AtomicBoolean(true);

    @Test
    void aFailureIsRedeliveredAndADuplicateIsNotShipped() {
        ActiveMQConnectionFactory broker =
                new ActiveMQConnectionFactory("vm://recipe?broker.persistent=false&broker.useJmx=false");
        broker.getRedeliveryPolicy().setInitialRedeliveryDelay(0);
        DefaultJmsListenerContainerFactory containers = new DefaultJmsListenerContainerFactory();
        containers.setConnectionFactory(broker);
        containers.setSessionTransacted(true);
        containers.setReceiveTimeout(50L);

        new ApplicationContextRunner()
                .withPropertyValues("extrafun.strict=true")
                .withUserConfiguration(Application.class, Shipments.class)
                .withBean("jmsListenerContainerFactory", DefaultJmsListenerContainerFactory.class, () -> containers)
                .withBean(Warehouse.class, () -> this::ship)
                .run(context -> {
                    JmsTemplate producer = new JmsTemplate(broker);
                    List.of("o1", "o1", "o2").forEach(order -> producer.convertAndSend("paid-orders", order));

                    assertThat(shipped.poll(1, TimeUnit.MINUTES)).isEqualTo("o1");
                    assertThat(shipped.poll(1, TimeUnit.MINUTES)).isEqualTo("o2");
                    assertThat(context.getBean(OnceRunner.class).forget("ship", "o1"))
                            .isTrue();
                });
    }

    private void ship(String orderId) {
        if (closed.getAndSet(false)) {
            throw new IllegalStateException("The warehouse is closed");
        }
        shipped.add(orderId);
    }
}

@Component
class Shipments {
    private final Warehouse warehouse;

    Shipments(Warehouse warehouse) {
        this.warehouse = warehouse;
    }

    @JmsListener(destination = "paid-orders")
    @Once(name = "ship", key = "#orderId", ttl = "30d", durable = true)
    public void onPaid(String orderId) {
        warehouse.ship(orderId);
    }
}
