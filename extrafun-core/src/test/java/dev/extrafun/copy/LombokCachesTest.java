package dev.extrafun.copy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicReference;
import lombok.EqualsAndHashCode;
import lombok.Getter;
import org.junit.jupiter.api.Test;

class LombokCachesTest {

    @EqualsAndHashCode(cacheStrategy = EqualsAndHashCode.CacheStrategy.LAZY, onlyExplicitlyIncluded = true)
    @SuppressWarnings("cast") // Lombok casts the label to Object.
    static class Price {
        @EqualsAndHashCode.Include
        long net;

        @Getter(lazy = true)
        private final long gross = net * 2;

        @Getter(lazy = true)
        private final boolean isFree = net == 0;

        @Getter(lazy = true)
        private final Object label = "net " + net;

        Price(long net) {
            this.net = net;
        }
    }

    static class Discounted extends Price {
        Discounted(long net) {
            super(net);
        }
    }

    static class HandWritten {
        private final AtomicReference<String> owner = new AtomicReference<>();
        private final AtomicReference<Object> note = new AtomicReference<>();
        private int hash;

        String getOwner() {
            return owner.get();
        }

        String getNote() {
            return (String) note.get();
        }

        void setNote(String text) {
            note.set(text);
        }
    }

    private final XCopy<Price> prices = XCopy.of(Price.class);

    @Test
    void readingTheCopyLeavesTheOriginalsAnswerAlone() {
        Price original = new Discounted(10);
        Price copy = prices.from(original).with("net", 0).copy();

        assertThat(copy)
                .extracting(Price::getGross, Price::isFree, Price::getLabel)
                .containsExactly(0L, true, "net 0");
        assertThat(original)
                .extracting(Price::getGross, Price::isFree, Price::getLabel)
                .containsExactly(20L, false, "net 10");
    }

    @Test
    void theCopyComputesItsOwnLazyValuesAndHashCode() {
        Price original = new Price(10);
        assertThat(original).hasSameHashCodeAs(new Price(10));
        assertThat(original.getGross()).isEqualTo(20);

        Price copy = prices.from(original).with("net", 7).copy();

        assertThat(copy).isEqualTo(new Price(7)).hasSameHashCodeAs(new Price(7));
        assertThat(copy.getGross()).isEqualTo(14);
    }

    @Test
    void handWrittenFieldsKeepTheirValuesUnlessARuleResetsThem() {
        HandWritten original = new HandWritten();
        original.owner.set("Ada");
        original.setNote("urgent");
        original.hash = 42;
        XCopy<HandWritten> copier = XCopy.of(HandWritten.class);

        assertThat(copier.copy(original))
                .extracting(HandWritten::getOwner, HandWritten::getNote, copy -> copy.hash)
                .containsExactly("Ada", "urgent", 42);
        assertThat(copier.override("hash", template -> 0).copy(original).hash).isZero();
    }
}
