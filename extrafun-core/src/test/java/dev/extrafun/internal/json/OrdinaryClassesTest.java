package dev.extrafun.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import java.io.File;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import lombok.Builder;
import lombok.Data;
import lombok.EqualsAndHashCode;
import lombok.Value;
import org.junit.jupiter.api.Test;

@SuppressWarnings("JavaUtilDate")
class OrdinaryClassesTest {

    private final Codecs codecs = Codecs.SHARED;

    @Value
    @Builder
    static class Frozen {
        String name;
        String city;
    }

    @Data
    @Builder
    static class Mutable {
        private String name;
        private List<Frozen> friends;
        private final Map<String, Long> hits = new ConcurrentHashMap<>();
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    sealed interface Result {}

    record Accepted(int id) implements Result {}

    sealed interface Failure extends Result {}

    record Declined(String reason) implements Failure {}

    record Results(List<Result> all) {}

    @EqualsAndHashCode
    static final class Price {
        final long cents;
        final String currency;

        Price(long euros, String currency) {
            this.cents = euros * 100;
            this.currency = currency;
        }
    }

    @EqualsAndHashCode
    static final class Email {
        final String address;

        Email(String text) {
            this.address = text.strip();
        }
    }

    record Places(Path path, File file) {}

    record Dated(Calendar calendar) {}

    record Counts(LongAdder hits, DoubleAdder total, AtomicLong misses) {}

    static class Base {
        private long id;
    }

    static final class Derived extends Base {
        private String id;
    }

    @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
    static final class Person {
        String name;
        final Set<Person> friends = new LinkedHashSet<>();
    }

    static final class Parent {
        @JsonManagedReference
        final List<Child> children = new CopyOnWriteArrayList<>();
    }

    static final class Child {
        String name;

        @JsonBackReference
        Parent parent;
    }

    @Test
    void lomboksBuilders() {
        Frozen frozen = Frozen.builder().name("a").city("b").build();
        Mutable mutable = Mutable.builder().name("m").friends(List.of(frozen)).build();
        mutable.getHits().put("x", 1L);

        codecs.assertEqualFrom("{'friends':[{'city':'b','name':'a'}],'hits':{'x':1},'name':'m'}", mutable);
    }

    @Test
    void constructorsWhoseParametersHaveNamesOfTheirOwn() {
        codecs.assertEqualFrom("{'cents':500,'currency':'EUR'}", new Price(5, "EUR"));
        codecs.assertEqualFrom("{'address':'a@b'}", new Email("a@b"));
    }

    @Test
    void aSealedInterfaceNeedsNoListOfSubtypes() {
        codecs.assertEqualFrom(
                "{'all':[{'@type':'Accepted','id':1},{'@type':'Declined','reason':'r'}]}",
                new Results(List.of(new Accepted(1), new Declined("r"))));
    }

    @Test
    void relativePathsStayRelative() {
        Places absolute = new Places(Path.of("a").toAbsolutePath(), new File("b").getAbsoluteFile());

        assertThat(codecs.trip(absolute).copies()).containsOnly(absolute);
        codecs.assertEqualFrom("{'file':'b','path':'a'}", new Places(Path.of("a"), new File("b")));
        codecs.assertEqualFrom("format2:{'file':'','path':'\\u0000'}", new Places(Path.of(""), new File("")));
    }

    @Test
    void aCalendarKeepsItsZoneAndItsWeeks() {
        Calendar utc = Calendar.getInstance(TimeZone.getTimeZone("UTC"));
        utc.setTimeInMillis(5);
        codecs.assertEqualFrom("{'calendar':'1970-01-01T00:00:00.005+00:00'}", new Dated(utc));

        for (Calendar calendar : List.of(
                Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo")),
                Calendar.getInstance(TimeZone.getTimeZone("UTC"), Locale.forLanguageTag("th-TH")),
                GregorianCalendar.from(Instant.EPOCH.atZone(ZoneId.of("Europe/Paris"))))) {
            Codecs.Trip<Dated> trip = codecs.trip(new Dated(calendar));

            assertThat(trip.findings()).isEmpty();
            assertThat(trip.copies()).containsOnly(new Dated(calendar));
        }
    }

    @Test
    void counters() {
        Counts counts = new Counts(new LongAdder(), new DoubleAdder(), new AtomicLong(3));
        counts.hits().add(7);
        counts.total().add(1.5);

        Codecs.Trip<Counts> trip = codecs.trip(counts);

        assertThat(trip.json()).isEqualTo("{'hits':7,'misses':3,'total':1.5}");
        assertThat(trip.findings()).isEmpty();
        assertThat(trip.copies()).allSatisfy(copy -> assertThat(copy).hasToString(counts.toString()));
    }

    @Test
    void aShadowedField() {
        Derived derived = new Derived();
        derived.id = "d";
        assertThat(codecs.trip(derived).json()).isEqualTo("{'id':'d'}");
        ((Base) derived).id = 7;

        Codecs.Trip<Derived> trip = codecs.trip(derived);

        assertThat(trip.json()).isEqualTo("format2:{'Base.id':7,'id':'d'}");
        assertThat(trip.copies())
                .allSatisfy(copy -> assertThat(((Base) copy).id + copy.id).isEqualTo("7d"));
    }

    @Test
    void objectsThatReferToEachOther() {
        List<Person> people = Stream.generate(Person::new).limit(12).toList();
        for (Person person : people) {
            person.name = "p" + people.indexOf(person);
            person.friends.addAll(people);
        }
        Parent parent = new Parent();
        Child child = new Child();
        child.name = "c";
        child.parent = parent;
        parent.children.add(child);

        assertThat(codecs.trip(people.get(0)).findings()).isEmpty();
        Codecs.Trip<Parent> trip = codecs.trip(parent);
        assertThat(trip.findings()).isEmpty();
        assertThat(trip.copies())
                .allSatisfy(copy -> assertThat(copy.children.get(0).parent).isSameAs(copy));
    }
}
