package dev.extrafun.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonProperty.Access;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import lombok.AllArgsConstructor;
import lombok.EqualsAndHashCode;
import lombok.NoArgsConstructor;
import org.junit.jupiter.api.Test;

/** Classes that are annotated for an API come back as they were, and in format 1 if that can hold them. */
class ApiAnnotationsTest {

    private final Codecs codecs = Codecs.SHARED;

    record ReadOnlyRecord(
            @JsonProperty(access = Access.READ_ONLY) Long id, String name) {}

    @EqualsAndHashCode
    @NoArgsConstructor
    @AllArgsConstructor
    static final class Account {
        @JsonProperty(access = Access.READ_ONLY)
        long id;

        @JsonProperty(access = Access.WRITE_ONLY)
        String pin;

        @JsonProperty(access = Access.READ_ONLY)
        public String getLink() {
            return "/accounts/" + id;
        }
    }

    @JsonIgnoreProperties(value = "id", allowGetters = true)
    record IgnoredOnInput(long id) {}

    record ReadOnlyTask(
            @JsonProperty(access = Access.READ_ONLY) Runnable task, int count) {}

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Sparse(List<String> tags, String note) {}

    record Price(
            @JsonSerialize(converter = Cents.ToEuros2.class)
            @tools.jackson.databind.annotation.JsonSerialize(converter = Cents.ToEuros3.class)
            BigDecimal cents) {}

    record Offer(
            @JsonDeserialize(converter = Cents.FromEuros2.class)
            @tools.jackson.databind.annotation.JsonDeserialize(converter = Cents.FromEuros3.class)
            BigDecimal cents) {}

    record BothWays(
            @JsonSerialize(converter = Cents.ToEuros2.class)
            @JsonDeserialize(converter = Cents.FromEuros2.class)
            @tools.jackson.databind.annotation.JsonSerialize(converter = Cents.ToEuros3.class)
            @tools.jackson.databind.annotation.JsonDeserialize(converter = Cents.FromEuros3.class)
            BigDecimal cents) {}

    @JsonSerialize(using = Cents.AsText2.class)
    @tools.jackson.databind.annotation.JsonSerialize(using = Cents.AsText3.class)
    record Weight(int grams, String unit) {}

    @JsonFormat(shape = JsonFormat.Shape.OBJECT)
    enum Status {
        PAID(7);

        final int code;

        Status(int code) {
            this.code = code;
        }
    }

    record Parcel(
            Status status, Weight weight, @JsonRawValue String extra) {}

    @EqualsAndHashCode
    static final class Card {
        String number = "";

        @JsonProperty
        public String getNumber() {
            return "****";
        }
    }

    record Label(String text, int size) {
        @JsonValue
        String shown() {
            return text + "/" + size;
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.EXISTING_PROPERTY, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Cash.class, name = "cash"))
    interface Payment {}

    record Cash(int amount) implements Payment {
        public String getKind() {
            return "cash";
        }
    }

    record Paid(Payment payment) {}

    @JsonIgnoreProperties("byName")
    static final class Secrets {
        Map<Label, Integer> needsFormat2 = Map.of(new Label("a", 1), 1);

        @JsonIgnore
        String annotated;

        transient String passing;
        String byGetter;
        String byName;

        @JsonIgnoreProperties("text")
        Weighed inner = new Weighed("hidden", 1);

        @JsonIgnore
        public String getByGetter() {
            return byGetter;
        }
    }

    record Weighed(String text, int grams) {}

    @Test
    void readOnlyAndWriteOnlyFields() {
        codecs.assertEqualFrom("{'id':42,'name':'a'}", new ReadOnlyRecord(42L, "a"));
        codecs.assertEqualFrom("{'id':42,'link':'/accounts/42'}", new Account(42, null));
        codecs.assertEqualFrom("{'id':42,'pin':'1'}", new Account(42, "1"));
        codecs.assertEqualFrom("format2:{'id':42}", new IgnoredOnInput(42));
    }

    @Test
    void aReadOnlyFieldThatCannotBeReadStillStartsAndOpens() {
        assertThat(codecs.restore("{'count':2,'task':{}}", ReadOnlyTask.class))
                .allSatisfy(decoded -> assertThat(decoded.value()).isEqualTo(new ReadOnlyTask(null, 2)));
        assertThat(codecs.trip(new ReadOnlyTask(() -> {}, 2)).paths()).containsExactly("ReadOnlyTask.task");
    }

    @Test
    void emptyValuesAlsoAfterFullOnes() {
        codecs.assertEqualFrom("{'note':'n','tags':['a']}", new Sparse(List.of("a"), "n"));
        codecs.assertEqualFrom("{}", new Sparse(null, null));
        codecs.assertEqualFrom("{'note':'','tags':[]}", new Sparse(List.of(), ""));
    }

    @Test
    void conversionsApplyOnlyIfTheyGoBothWays() {
        BigDecimal cents = new BigDecimal("1250");

        codecs.assertEqualFrom("{'cents':1250}", new Price(cents));
        codecs.assertEqualFrom("format2:{'cents':1250}", new Offer(cents));
        codecs.assertEqualFrom("{'cents':12.50}", new BothWays(cents));
    }

    @Test
    void outputThatCannotBeRead() {
        codecs.assertEqualFrom(
                "{'extra':'{\\'a\\': 1}','status':'PAID','weight':{'grams':5,'unit':'g'}}",
                new Parcel(Status.PAID, new Weight(5, "g"), "{\"a\": 1}"));
        codecs.assertEqualFrom("{'extra':null,'status':'PAID','weight':null}", new Parcel(Status.PAID, null, null));
        codecs.assertEqualFrom("{'size':1,'text':'a'}", new Label("a", 1));
        codecs.assertEqualFrom("format2:{'payment':{'@type':'cash','amount':5}}", new Paid(new Cash(5)));
    }

    @Test
    void aGetterThatMasks() {
        Card card = new Card();
        card.number = "4111";

        codecs.assertEqualFrom("{'number':'4111'}", card);
    }

    @Test
    void whatIsIgnoredStaysOutOfFormat2AndIsNotReported() {
        Secrets secrets = new Secrets();
        secrets.annotated = secrets.passing = secrets.byGetter = secrets.byName = "hidden";

        Codecs.Trip<Secrets> trip = codecs.trip(secrets);

        assertThat(trip.json()).startsWith("format2:").doesNotContain("hidden");
        assertThat(trip.findings()).isEmpty();
    }
}
