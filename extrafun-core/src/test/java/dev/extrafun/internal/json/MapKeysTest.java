package dev.extrafun.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import lombok.Value;
import org.junit.jupiter.api.Test;

class MapKeysTest {

    private final Codecs codecs = Codecs.SHARED;

    record Sku(String code) {}

    record Stock(Map<Sku, Integer> counts) {}

    @Value
    static class Code {
        String text;
    }

    record Codes(Map<Code, Integer> counts) {}

    record Slot(String shelf, int row) {}

    record Shelves(String name, Map<Slot, Map<List<Integer>, String>> slots) {}

    @Test
    void aKeyThatWrapsAStringIsThatString() {
        codecs.assertEqualFrom("{'counts':{'A1':3}}", new Stock(Map.of(new Sku("A1"), 3)));
        codecs.assertEqualFrom("{'counts':{'A1':3}}", new Codes(Map.of(new Code("A1"), 3)));
    }

    @Test
    void aKeyThatLooksLikeItsOwnWrappingIsKept() {
        codecs.assertEqualFrom("{'counts':{'B':1}}", new Stock(Map.of(new Sku("B"), 1)));
        codecs.assertEqualFrom(
                "format2:{'counts':{'{\\'code\\':\\'Sku[code=A1]\\'}':3}}",
                new Stock(Map.of(new Sku("Sku[code=A1]"), 3)));
    }

    @Test
    void anyValueIsAKey() {
        codecs.assertEqualFrom(
                "format2:{'name':'n','slots':{'{\\'row\\':2,\\'shelf\\':\\'a\\'}':{'[1,2]':'x'}}}",
                new Shelves("n", Map.of(new Slot("a", 2), Map.of(List.of(1, 2), "x"))));
    }

    @Test
    void aValueFromBeforeTheClassHadSuchAMapOpens() {
        assertThat(codecs.restore("{'name':'n'}", Shelves.class))
                .containsOnly(new Decoded(new Shelves("n", null), List.of()));
    }

    @Test
    void keysThatTheFirstReleaseWrappedAreUnwrapped() {
        assertThat(codecs.restore("{'counts':{'Sku[code=A1]':3,'Sku[code=Sku[code=B]]':4}}", Stock.class))
                .containsOnly(new Decoded(new Stock(Map.of(new Sku("A1"), 3, new Sku("B"), 4)), List.of()));
        assertThat(codecs.restore("{'counts':{'MapKeysTest.Code(text=A1)':3}}", Codes.class))
                .containsOnly(new Decoded(new Codes(Map.of(new Code("A1"), 3)), List.of()));
    }

    @Test
    void unwrappingNeverMergesEntries() {
        assertThat(codecs.restore("{'counts':{'Sku[code=Sku[code=A1]]':3,'Sku[code=A1]':4}}", Stock.class))
                .containsOnly(new Decoded(
                        new Stock(Map.of(new Sku("Sku[code=A1]"), 3, new Sku("A1"), 4)),
                        List.of(Finding.nestedKeys(Sku.class))));
    }
}
