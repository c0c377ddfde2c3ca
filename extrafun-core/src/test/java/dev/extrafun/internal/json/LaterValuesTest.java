package dev.extrafun.internal.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Calendar;
import java.util.Deque;
import java.util.List;
import java.util.TimeZone;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.junit.jupiter.api.Test;

/** A check that has passed must vouch for no more than it has seen, and must not cry wolf. */
class LaterValuesTest {

    private final Codecs codecs = Codecs.SHARED;

    static class Renamed {
        long cents;

        @JsonProperty("amount_cents")
        long getCents() {
            return cents;
        }

        @JsonProperty("amount_cents")
        void setCents(Number amount) {
            cents = amount.longValue();
        }
    }

    static class Rounding {
        BigDecimal amount;

        @JsonProperty("amount")
        BigDecimal getAmount() {
            return amount.setScale(2, RoundingMode.HALF_UP);
        }
    }

    record Day(@JsonFormat(pattern = "yyyy-MM-dd") Calendar when) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    sealed interface Payment permits Card, Transfer {}

    record Card(List<String> notes) implements Payment {}

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Transfer(List<String> notes) implements Payment {}

    record Backlog(Deque<String> jobs) {}

    static class Inbox {
        final BlockingQueue<String> letters;

        Inbox() {
            this(10);
        }

        Inbox(int capacity) {
            letters = new ArrayBlockingQueue<>(capacity);
        }
    }

    record Pin(int digits) {}

    @Test
    void aTypeThatOnlyFormat2CanRebuildIsWrittenInIt() {
        Renamed payment = new Renamed();
        payment.cents = 700;

        assertThat(codecs.trip(payment).copies()).allMatch(copy -> copy.cents == 700);
    }

    @Test
    void aGetterThatRoundsIsNoticedAfterAValueThatItSpared() {
        for (String amount : List.of("12.50", "12.3456")) {
            Rounding value = new Rounding();
            value.amount = new BigDecimal(amount);

            assertThat(codecs.trip(value).copies())
                    .allMatch(copy -> copy.amount.toString().equals(amount));
        }
    }

    @Test
    void aDatePatternIsNoticedAfterMidnight() {
        for (long millis : List.of(86_400_000L, 86_405_000L)) {
            Calendar when = Calendar.getInstance(TimeZone.getTimeZone("UTC"));
            when.setTimeInMillis(millis);

            assertThat(codecs.trip(new Day(when)).copies())
                    .allMatch(copy -> copy.when().getTimeInMillis() == millis);
        }
    }

    @Test
    void oneSubtypeDoesNotVouchForAnother() {
        for (Payment payment : List.of(new Card(List.of()), new Transfer(List.of("x")), new Transfer(List.of()))) {
            assertThat(codecs.trip(payment, Payment.class).copies()).containsOnly(payment);
        }
    }

    @Test
    void anArrayDequeIsNotReported() {
        assertThat(codecs.trip(new Backlog(new ArrayDeque<>(List.of("a")))).findings())
                .isEmpty();
    }

    @Test
    void aCapacityThatTheConstructorDoesNotGiveIsReported() {
        assertThat(codecs.trip(new Inbox()).findings()).isEmpty();
        assertThat(codecs.trip(new Inbox(1000)).paths()).containsExactly("Inbox.letters");
    }

    @Test
    void aValueThatDoesNotFitStaysOutOfTheMessage() {
        for (ValueCodec codec : codecs.all) {
            for (String json : List.of("{\"digits\":\"4111-x\"}", "{\"digits\":41111111111111}")) {
                assertThatThrownBy(() -> codec.decodeChecked(json.getBytes(StandardCharsets.UTF_8), Pin.class))
                        .hasMessageContaining("Pin")
                        .hasMessageNotContaining("4111");
            }
        }
    }
}
