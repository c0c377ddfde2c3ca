package dev.extrafun.compatibility.program;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonConfiguration;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonDifferenceCalculator;
import org.springframework.core.ParameterizedTypeReference;

/** Values of the kinds that applications store, all of which the first release brings back equal. */
@SuppressWarnings({"ArrayRecordComponent", "JavaUtilDate", "UnusedVariable"}) // Stored, and compared by reflection.
final class Values {

    static final String TEXT = "Zoë said \"a  b\" \\ \n\t\u0000 😀 ";
    static final UUID ID = UUID.fromString("3f2a9c1e-5b7d-4e08-9a41-6c0d2e8b7f15");
    static final ZonedDateTime NOON = ZonedDateTime.parse("2026-07-01T12:00:00.123456789+02:00[Europe/Paris]");

    private Values() {}

    /** A durable result, and the type that it is replayed as. */
    record Result(String name, Type type, Object value) {}

    static List<Result> results() {
        Type page = new ParameterizedTypeReference<Page<Receipt>>() {}.getType();
        Type nested = new ParameterizedTypeReference<Map<String, List<Receipt>>>() {}.getType();
        Type optional = new ParameterizedTypeReference<Optional<Receipt>>() {}.getType();
        return List.of(
                new Result("null", Receipt.class, null),
                new Result("text", String.class, TEXT),
                new Result("empty text", String.class, ""),
                new Result("long text", String.class, "0123456789".repeat(10_000)),
                new Result("number", Long.class, Long.MAX_VALUE),
                new Result("bytes", byte[].class, new byte[] {0, -1, 127}),
                new Result("record", Receipt.class, receipt()),
                new Result("generic record", page, new Page<>(List.of(receipt()), 1)),
                new Result("generic map", nested, Map.of("paid", List.of(receipt()), "open", List.of())),
                new Result("present", optional, Optional.of(receipt())),
                new Result("absent", optional, Optional.empty()),
                new Result("class", Customer.class, customer()),
                new Result("subtype", Payment.class, new Card("4242")),
                new Result("everything", Everything.class, everything("result")));
    }

    static Everything everything(String label) {
        return new Everything(
                label,
                new Scalars(TEXT, 'é', true, Long.MIN_VALUE, 0.1f, 1e-300, Double.NaN, BigInteger.TEN.pow(30), null),
                new Times(
                        NOON.toInstant(),
                        NOON.toLocalDate(),
                        NOON.toLocalDateTime(),
                        NOON.toOffsetDateTime(),
                        NOON,
                        YearMonth.from(NOON),
                        DayOfWeek.FRIDAY,
                        Duration.ofMillis(90_061_001),
                        new Date(1_782_900_000_123L)),
                new Identifiers(ID, URI.create("urn:order:1"), Currency.getInstance("EUR"), Locale.CANADA_FRENCH),
                new Containers(
                        new int[] {3, 1, 2},
                        Arrays.asList("a", null, ""),
                        Set.of(Status.PAID),
                        Map.of(-7L, receipt()),
                        Map.of(Status.OPEN, Optional.of("first")),
                        Map.of(ID, Map.of(NOON.toLocalDate(), 3))),
                customer(),
                new Page<>(List.of(new Card("4242"), new Transfer(new Iban("DE02"))), 2));
    }

    /** Compares field by field, since the ordinary classes have no {@code equals}. */
    static void requireEqual(Object actual, Object expected) {
        var comparison = RecursiveComparisonConfiguration.builder()
                .withEqualsForType(Double::equals, Double.class)
                .build();
        var differences =
                new RecursiveComparisonDifferenceCalculator().determineDifferences(actual, expected, comparison);
        if (!differences.isEmpty()) {
            throw new AssertionError(differences.get(0).multiLineDescription());
        }
    }

    static Receipt receipt() {
        return new Receipt("r-1", new BigDecimal("12345678901234567.10"), Status.PAID);
    }

    static Customer customer() {
        Customer customer = new Customer();
        customer.id = 42;
        customer.name = TEXT;
        customer.address = new Address("Rue Haute", 7);
        customer.tags.addAll(List.of("new", "abroad"));
        customer.visits.put("shop", 3L);
        return customer;
    }

    enum Status {
        OPEN,
        PAID;

        @Override
        public String toString() {
            return "not the constant's name";
        }
    }

    record Receipt(String id, BigDecimal amount, Status status) {}

    record Page<T>(List<T> items, long total) {}

    record Everything(
            String label,
            Scalars scalars,
            Times times,
            Identifiers identifiers,
            Containers containers,
            Customer customer,
            Page<Payment> payments) {}

    record Scalars(
            String text,
            char letter,
            boolean flag,
            long whole,
            float single,
            double tiny,
            Double notANumber,
            BigInteger huge,
            Integer none) {}

    record Times(
            Instant instant,
            LocalDate day,
            LocalDateTime local,
            OffsetDateTime offset,
            ZonedDateTime zoned,
            YearMonth month,
            DayOfWeek weekday,
            Duration length,
            Date date) {}

    record Identifiers(UUID id, URI uri, Currency currency, Locale locale) {}

    record Containers(
            int[] array,
            List<String> list,
            Set<Status> set,
            Map<Long, Receipt> byNumber,
            Map<Status, Optional<String>> byStatus,
            Map<UUID, Map<LocalDate, Integer>> byIdAndDay) {}

    static class Entity {
        long id;
    }

    /** A mutable class with inherited, final, renamed and ignored fields. */
    static class Customer extends Entity {
        @JsonProperty("full_name")
        String name;

        Address address;
        Address billingAddress;
        final List<String> tags = new ArrayList<>();
        Map<String, Long> visits = new HashMap<>();

        @JsonIgnore
        String session;

        transient int cachedScore;
    }

    /** An immutable class that is rebuilt through its constructor. */
    static final class Address {
        private final String street;
        private final int number;

        public Address(String street, int number) {
            this.street = street;
            this.number = number;
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Card.class, name = "card"),
        @JsonSubTypes.Type(value = Transfer.class, name = "transfer")
    })
    sealed interface Payment {}

    record Card(String lastDigits) implements Payment {}

    record Transfer(Iban from) implements Payment {}

    /** A class that is stored as one text. */
    static final class Iban {
        private final String text;

        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        Iban(String text) {
            this.text = text;
        }

        @JsonValue
        String text() {
            return text;
        }
    }
}
