package dev.extrafun.spring.service;

import dev.extrafun.once.Once;
import dev.extrafun.spring.web.Idempotent;
import dev.extrafun.state.Persisted;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.StateManager;
import dev.extrafun.state.Storable;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.WithTimeout;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.http.ResponseEntity;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;

/** A service as teams write it: Spring MVC, JPA with open-in-view, and an HTTP client for a clearing house. */
@EnableAutoConfiguration
@Import({
    PaymentService.Transfers.class,
    PaymentService.Orders.class,
    PaymentService.Ledger.class,
    PaymentService.Audit.class,
    PaymentService.Tickets.class,
    PaymentService.TicketDesk.class,
    RestProbe.class
})
class PaymentService {

    static final String READY = "Ready on port ";

    /** The limit of one attempt. It is no part of the request, so a retry may give another. */
    static final String LIMIT = "Limit-Millis";

    record Order(String ref, int from, int to, long cents, boolean audited) {}

    /** Its id is new at each run, so a second run cannot pass for a replay. */
    record Receipt(String id, String ref, long cents) {}

    @Entity(name = "Account")
    static class Account {
        @Id
        int id;

        long balance;
    }

    @Entity(name = "Transfer")
    static class Transfer {
        @Id
        String id = UUID.randomUUID().toString();

        String ref;
        int source;
        int target;
        long cents;
    }

    @Entity(name = "Attempt")
    static class Attempt {
        @Id
        String id = UUID.randomUUID().toString();
    }

    public static void main(String[] args) {
        String port = SpringApplication.run(PaymentService.class, args)
                .getEnvironment()
                .getProperty("local.server.port");
        System.out.println(READY + port);
    }

    @RestController
    static class Transfers {
        private final TaskRunner tasks;
        private final Ledger ledger;
        private final Orders orders;

        Transfers(TaskRunner tasks, Ledger ledger, Orders orders) {
            this.tasks = tasks;
            this.ledger = ledger;
            this.orders = orders;
        }

        /** The response commits with the rows. */
        @PostMapping("/transfers")
        @WithTimeout("5s")
        @Transactional
        @Idempotent
        ResponseEntity<Receipt> transfer(@RequestBody Order order, @RequestHeader(LIMIT) long limit) throws Exception {
            return created(tasks.within(Duration.ofMillis(limit), () -> ledger.book(order)));
        }

        /** The response is held by a lease, and the transaction begins deeper down. */
        @PostMapping("/orders")
        @WithTimeout("5s")
        @Idempotent
        ResponseEntity<Receipt> order(@RequestBody Order order, @RequestHeader(LIMIT) long limit) throws Exception {
            return created(tasks.within(Duration.ofMillis(limit), () -> orders.place(order)));
        }

        private static ResponseEntity<Receipt> created(Receipt receipt) {
            return ResponseEntity.created(URI.create("/transfers/" + receipt.id()))
                    .body(receipt);
        }
    }

    static class Orders {
        private final Ledger ledger;

        Orders(Ledger ledger) {
            this.ledger = ledger;
        }

        @Transactional
        @Once(name = "order", key = "#order.ref", fingerprint = "#order", durable = true)
        public Receipt place(Order order) throws IOException {
            return ledger.book(order);
        }
    }

    static class Ledger {
        private final RestClient clearing;
        private final Audit audit;

        @PersistenceContext
        private EntityManager entities;

        Ledger(RestClient.Builder http, @Value("${clearing.url}") String url, Audit audit) {
            this.clearing = http.baseUrl(url).build();
            this.audit = audit;
        }

        /** A stop during the call in its middle leaves this method as a checked exception. */
        @Transactional
        public Receipt book(Order order) throws IOException {
            if (order.audited()) {
                audit.noteAttempt();
            }
            lock(Math.min(order.from(), order.to()));
            lock(Math.max(order.from(), order.to()));
            entities.find(Account.class, order.from()).balance -= order.cents();
            entities.flush();
            try {
                clearing.post().retrieve().body(String.class);
            } catch (RestClientException e) {
                throw new IOException("The clearing house did not answer", e);
            }
            entities.find(Account.class, order.to()).balance += order.cents();
            Transfer transfer = new Transfer();
            transfer.ref = order.ref();
            transfer.source = order.from();
            transfer.target = order.to();
            transfer.cents = order.cents();
            entities.persist(transfer);
            return new Receipt(transfer.id, order.ref(), order.cents());
        }

        private void lock(int account) {
            entities.find(Account.class, account, LockModeType.PESSIMISTIC_WRITE);
        }
    }

    static class Audit {
        @PersistenceContext
        private EntityManager entities;

        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public void noteAttempt() {
            entities.persist(new Attempt());
        }
    }

    /** A number that each node counts for itself. */
    @Persisted(name = "tickets")
    static class Tickets implements Storable<Long>, Restorable<Long> {
        final AtomicLong last = new AtomicLong();

        @Override
        public Long store() {
            return last.get();
        }

        @Override
        public void restore(Long state) {
            last.set(state);
        }
    }

    @RestController
    static class TicketDesk {
        private final Tickets tickets;
        private final StateManager states;

        TicketDesk(Tickets tickets, StateManager states) {
            this.tickets = tickets;
            this.states = states;
        }

        @PostMapping("/tickets")
        @Transactional
        long next() {
            long ticket = tickets.last.incrementAndGet();
            states.store("tickets");
            return ticket;
        }

        @GetMapping("/tickets")
        long last() {
            return tickets.last.get();
        }
    }
}
