package dev.extrafun.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class XCopyTest {

    private record Point(int x, long y, String label) {}

    private record Interval(int low, int high) {
        Interval {
            if (low > high) {
                throw new IllegalStateException("low > high");
            }
        }
    }

    private record Box<T>(T content, List<T> more) {}

    private record Mixed(boolean z, byte b, char c, short s, int i, long j, float f, double d, String text) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Tagged(String name, String... tags) {}

    private record Empty() {}

    private abstract static class Entity<I> {
        private final I id;
        private final String name;
        final transient List<String> log = new ArrayList<>();

        Entity(I id) {
            this.id = id;
            this.name = "entity";
        }

        I getId() {
            return id;
        }

        String entityName() {
            return name;
        }
    }

    private static final class User extends Entity<Long> {
        static final AtomicInteger CONSTRUCTED = new AtomicInteger();

        private final String name;
        private boolean active;

        User(long id, String name) {
            super(id);
            this.name = name;
            CONSTRUCTED.incrementAndGet();
        }

        String name() {
            return name;
        }

        boolean isActive() {
            return active;
        }
    }

    private final XCopy<Point> points = XCopy.of(Point.class);
    private final Point point = new Point(1, 2, "a");

    @Test
    void changesFieldsByNameOrAccessorAndWidens() {
        assertThat(points.copy(point)).isEqualTo(point).isNotSameAs(point);
        assertThat(points.from(point).with("y", 42).with(Point::label, null).copy())
                .isEqualTo(new Point(1, 42, null));
        assertThat(points.wither(Point::x).apply(point, 7)).isEqualTo(new Point(7, 2, "a"));
        assertThat(points.wither("y").apply(point, 7)).isEqualTo(new Point(1, 7, "a"));
        assertThat(XCopy.of(Empty.class).copy(new Empty())).isEqualTo(new Empty());
    }

    @Test
    void draftsAndCopiersAreImmutable() {
        Draft<Point> base = points.from(point).with("x", 5);
        assertThat(base.with("x", 6).copy().x()).isEqualTo(6);
        assertThat(base.copy().x()).isEqualTo(5);
        assertThat(points.override("x", template -> 9)
                        .override(Point::x, template -> 8)
                        .copy(point)
                        .x())
                .isEqualTo(8);
        assertThat(points.copy(point).x()).isEqualTo(1);
    }

    @Test
    void theCanonicalConstructorSeesAllChangesTogether() {
        XCopy<Interval> plain = XCopy.of(Interval.class);
        Interval interval = new Interval(1, 2);
        for (XCopy<Interval> intervals : List.of(plain, plain.construct((template, fields) -> fields.build()))) {
            assertThat(intervals.from(interval).with("low", 5).with("high", 6).copy())
                    .isEqualTo(new Interval(5, 6));
            assertThatIllegalStateException()
                    .isThrownBy(() -> intervals.from(interval).with("low", 5).copy())
                    .withMessage("low > high");
            assertThatIllegalStateException()
                    .isThrownBy(() -> intervals.wither(Interval::low).apply(interval, 5));
        }
    }

    @Test
    void aRuleDoesNotRunForAFieldThatIsSet() {
        XCopy<Point> failing = points.override("x", template -> {
            throw new AssertionError();
        });
        assertThat(failing.from(point).with("x", 3).copy().x()).isEqualTo(3);
        assertThat(failing.wither(Point::x).apply(point, 3).x()).isEqualTo(3);
    }

    @Test
    void aConstructionReceivesTheFinalValues() {
        XCopy<Point> labelled = points.override(Point::y, template -> template.y() * 10)
                .construct((template, fields) ->
                        new Point(fields.get(Point::x), fields.get(Point::y), template.label() + fields.get("x")));
        assertThat(labelled.wither(Point::x).apply(point, 3)).isEqualTo(new Point(3, 20, "a3"));
        assertThatNullPointerException()
                .isThrownBy(() -> points.construct((template, fields) -> null).copy(point))
                .withMessageContaining("construction");
    }

    @Test
    void takesGenericNestedAndVarargsRecords() {
        XCopy<Box<Point>> boxes = XCopy.of(Box.class);
        Box<Point> box = new Box<>(point, new ArrayList<>(List.of(point)));
        Box<Point> copy =
                boxes.wither(Box::content).apply(box, points.wither(Point::x).apply(point, 5));
        assertThat(copy.content().x()).isEqualTo(5);
        assertThat(copy.more()).isNotSameAs(box.more()).singleElement().isSameAs(point);
        assertThat(boxes.copy(box).content()).isSameAs(point);

        Tagged tagged = new Tagged("n", "a", "b");
        assertThat(XCopy.of(Tagged.class).copy(tagged).tags())
                .containsExactly("a", "b")
                .isNotSameAs(tagged.tags());
    }

    @Test
    void aClassKeepsInheritedPrivateAndTransientFieldsWithoutItsConstructor() {
        User user = new User(7, "Ada");
        user.log.add("created");
        int constructed = User.CONSTRUCTED.get();
        XCopy<User> users = XCopy.of(User.class);

        User copy = users.from(user)
                .with(User::isActive, true)
                .with(User::name, "Bo")
                .copy();

        assertThat(List.of(copy.getId(), copy.name(), copy.entityName(), copy.isActive()))
                .isEqualTo(List.of(7L, "Bo", "entity", true));
        assertThat(copy.log).containsExactly("created").isNotSameAs(user.log);
        assertThat(users.wither(User::getId).apply(user, 8L).getId()).isEqualTo(8L);
        assertThat(user.isActive()).isFalse();
        assertThat(User.CONSTRUCTED).hasValue(constructed);
    }

    @Test
    void anInstanceOfASubclassStaysOne() {
        XCopy<Entity<Long>> entities = XCopy.of(Entity.class);
        Draft<Entity<Long>> draft = entities.override(Entity::getId, template -> template.getId() + 1)
                .from(new User(7, "Ada"));

        User copy = (User) draft.with("name", "renamed").with("active", true).copy();

        assertThat(List.of(copy.getId(), copy.name(), copy.entityName(), copy.isActive()))
                .isEqualTo(List.of(8L, "Ada", "renamed", true));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> draft.with("id", "seven"))
                .withMessageContaining("Long id");
    }

    @Test
    void aLocalClassSharesWhatItCaptured() {
        List<String> captured = new ArrayList<>();
        class Recorder {
            void note() {
                captured.add(point.label());
            }
        }
        XCopy.of(Recorder.class).copy(new Recorder()).note();
        assertThat(captured).containsExactly("a");
    }

    @Test
    void mistakesListTheFields() {
        List<Supplier<?>> mistakes = List.of(
                () -> points.from(point).with("z", 1),
                () -> points.from(point).with("x", "secret"),
                () -> points.from(point).with("x", 1L),
                () -> points.from(point).with("x", null),
                () -> points.from(point).with(Point::hashCode, 1),
                () -> points.override("z", template -> 1),
                () -> points.override("x", template -> "secret").copy(point),
                () -> points.wither("z"),
                () -> points.wither("label").apply(point, 1),
                () -> points.wither(Point::x).apply(point, null));
        assertThat(mistakes)
                .allSatisfy(mistake -> assertThatIllegalArgumentException()
                        .isThrownBy(mistake::get)
                        .withMessageEndingWith("its fields are (int x, long y, String label)")
                        .withMessageNotContaining("secret"));
    }

    @Test
    void otherMistakesNameTheArgument() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> points.wither(p -> p.x() + 1))
                .withMessageStartingWith("field must be a method reference");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> points.wither(point::equals))
                .withMessageStartingWith("field must be a method reference");
        assertThatNullPointerException().isThrownBy(() -> points.copy(null)).withMessage("template");
        assertThatNullPointerException()
                .isThrownBy(() -> points.wither(Point::x).apply(null, 1))
                .withMessage("template");
        for (Class<?> type : List.of(List.class, DayOfWeek.class, int[].class, int.class)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> XCopy.of(type))
                    .withMessageStartingWith("type must be");
        }
    }

    @Test
    void reflectionIsDoneOncePerType() {
        assertThat(XCopy.of(Point.class).shape()).isSameAs(points.shape());
    }

    @Test
    void everyWayToCopyAgreesWithTheConstructor() {
        Random random = new Random(7);
        List<String> names = List.of("z", "b", "c", "s", "i", "j", "f", "d", "text");
        XCopy<Mixed> plain = XCopy.of(Mixed.class);
        for (int run = 0; run < 1_000; run++) {
            Object[] values = randomValues(random);
            Object[] changes = randomValues(random);
            Mixed template = mixed(values);
            Mixed withered = template;
            Draft<Mixed> draft = plain.from(template);
            XCopy<Mixed> overriding = plain;
            for (int index : random.ints(random.nextInt(6), 0, names.size()).toArray()) {
                values[index] = changes[index];
                withered = plain.wither(names.get(index)).apply(withered, changes[index]);
                draft = draft.with(names.get(index), changes[index]);
                overriding = overriding.override(names.get(index), ignored -> changes[index]);
            }
            assertThat(List.of(withered, draft.copy(), overriding.copy(template)))
                    .containsOnly(mixed(values));
        }
    }

    private static Object[] randomValues(Random random) {
        return new Object[] {
            random.nextBoolean(),
            (byte) random.nextInt(),
            (char) random.nextInt(),
            (short) random.nextInt(),
            random.nextInt(),
            random.nextLong(),
            random.nextFloat(),
            random.nextDouble(),
            random.nextBoolean() ? null : "t" + random.nextInt()
        };
    }

    private static Mixed mixed(Object[] v) {
        return new Mixed(
                (boolean) v[0],
                (byte) v[1],
                (char) v[2],
                (short) v[3],
                (int) v[4],
                (long) v[5],
                (float) v[6],
                (double) v[7],
                (String) v[8]);
    }

    @Test
    void aRefusedTypeGetsARemedyThatCanBeFollowed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> XCopy.of(List.class))
                .withMessageEndingWith("is an interface; pass the class that implements it");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> XCopy.of(Random.class))
                .withMessageContaining("--add-opens java.base/java.util=")
                .withMessageNotContaining("module-info");
    }
}
