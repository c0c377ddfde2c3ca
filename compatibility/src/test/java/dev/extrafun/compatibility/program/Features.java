package dev.extrafun.compatibility.program;

import static org.assertj.core.api.Assertions.catchThrowable;

import dev.extrafun.collect.Sequences;
import dev.extrafun.control.Attempts;
import dev.extrafun.copy.XCopy;
import dev.extrafun.function.Functions;
import dev.extrafun.io.PathNames;
import dev.extrafun.lazy.LazyOptional;
import dev.extrafun.lazy.LoaderSettings;
import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.number.BigFloat;
import dev.extrafun.number.Digits;
import dev.extrafun.number.Range;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceFlag;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.random.MersenneTwister;
import dev.extrafun.spring.Extensions;
import dev.extrafun.spring.Quiet;
import dev.extrafun.state.OnConflict;
import dev.extrafun.state.StateRegistry;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.Store;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.WithTimeout;
import dev.extrafun.text.Cases;
import dev.extrafun.value.Symbol;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Uses each feature and each package of helpers, with and without Spring, and tells what they answered. */
@Component
class Features {

    private static final Duration AMPLE = Duration.ofMinutes(1);

    private final List<String> answers = new ArrayList<>();

    @Autowired
    private Desk desk;

    @Autowired
    private TaskRunner tasks;

    @Autowired
    @Qualifier("reports")
    private TaskRunner reports;

    @Autowired
    private OnceRunner once;

    @Autowired
    private LazyOptional<Double> rate;

    @Autowired
    private OptionalResolver resolver;

    @Autowired
    private Extensions extensions;

    @Autowired
    private MeterRegistry meters;

    List<String> useAll() {
        useTasks();
        useOnce();
        useLazyValues();
        note("state without Spring", Features::storeAndRestore);
        useHelpers();
        return answers;
    }

    /** One entry for each tag of each meter, so that a meter may gain tags. */
    List<String> meters() {
        return meters.getMeters().stream()
                .map(Meter::getId)
                .filter(id -> id.getName().startsWith("extrafun."))
                .flatMap(id -> id.getTags().stream()
                        .map(tag -> id.getName() + " " + id.getType() + " " + tag.getKey() + "=" + tag.getValue()))
                .distinct()
                .sorted()
                .toList();
    }

    private void useTasks() {
        note(
                "within",
                () -> Tasks.within(
                        AMPLE, () -> TaskContext.current().remaining().isPresent()));
        note("on a worker", () -> tasks.withTimeout(() -> "done").fetch());
        note("named runner", () -> reports.onWorker().within(AMPLE, () -> "done"));
        note(
                "as an executor",
                () -> tasks.asExecutorService().submit(() -> "done").get());
        note("cancelled", () -> {
            CancellableTask<Boolean> task = tasks.withCancel(() -> new CountDownLatch(1).await(1, TimeUnit.MINUTES));
            task.cancel("no longer needed");
            return catchThrowable(task::fetch).getCause().getClass();
        });
        note("timed transaction", desk::query);
        note("expired", () -> catchThrowable(desk::hang).getClass());
    }

    private void useOnce() {
        note("by key", () -> List.of(desk.greet(1, "a"), desk.greet(1, "a"), desk.greet(2, "a")));
        note("mismatch", () -> catchThrowable(() -> desk.greet(1, "b")).getClass());
        note("forgotten", () -> List.of(once.forget("greet", 1), desk.greet(1, "b")));
        note("runner", () -> List.of(once.call("plain", 1, () -> "first"), once.call("plain", 1, () -> "second")));
        note("flag", () -> {
            OnceFlag flag = new OnceFlag();
            return List.of(flag.runIf(false, () -> {}), flag.run(() -> {}), flag.run(() -> {}));
        });
        note("once without Spring", () -> {
            Store store = new MemoryStore();
            try (OnceRunner own =
                    OnceRunner.builder().store(() -> store).lease(AMPLE).build()) {
                var charge = own.operation("charge").durable(String.class);
                return List.of(charge.call(1, () -> "first"), charge.call(1, () -> "second"));
            }
        });
    }

    private void useLazyValues() {
        note("eager", () -> List.of(rate.isUnknown(), rate.as(Integer.class).get()));
        note("per key", () -> resolver.lazy("customer", 42, String.class).get());
        note("loaded again", () -> LazyOptional.of("first").load(() -> "second"));
        note(
                "lazy without Spring",
                () -> OptionalResolver.builder()
                        .loader("motto", String.class, new LoaderSettings(null, AMPLE), () -> "loaded")
                        .build()
                        .lazy("motto", String.class)
                        .get());
    }

    private static String storeAndRestore() {
        Store store = new MemoryStore();
        var states = new StateRegistry(store::snapshots, JsonCodec.create(1_000), "default", OnConflict.FAIL);
        States.Holder<String> holder = new States.Holder<>(label -> label) {};
        states.register("label", 1, holder);
        holder.fill("stored");
        states.storeChanged();
        holder.fill("changed");
        states.restore("label");
        return holder.store() + " at revision " + states.status().get(0).revision();
    }

    private void useHelpers() {
        note("collect", () -> Sequences.split(number -> number % 2 == 0, List.of(1, 2, 3, 4)));
        note("control", () -> Attempts.orDefault(() -> Integer.parseInt("eighty"), 80));
        note(
                "copy",
                () -> XCopy.of(Values.Receipt.class)
                        .from(Values.receipt())
                        .with("id", "r-2")
                        .copy());
        note("function", () -> Functions.curryLast(String::repeat, 2).apply("ab"));
        note("io", () -> PathNames.stdPath("/home/user/../example.jl"));
        note(
                "number",
                () -> List.of(
                        Digits.bin(10, 8),
                        Range.closed(0, 1, 0.1).get(3),
                        BigFloat.of(2).sqrt()));
        note("random", () -> new MersenneTwister(1234).nextDouble());
        note("text", () -> Cases.decamelcase("parseXMLFile"));
        note("value", () -> Symbol.of("foo"));
        note("quiet", () -> Quiet.noWarn(() -> "done"));
        note("extensions", () -> extensions.isActive(Extensions.Extension.JDBC));
    }

    private void note(String feature, Callable<?> use) {
        answers.add(feature + ": " + Program.outcomeOf(use));
    }

    @Component
    static class Desk {

        private final AtomicInteger greetings = new AtomicInteger();
        private final JdbcTemplate jdbc;

        Desk(JdbcTemplate jdbc) {
            this.jdbc = jdbc;
        }

        @Transactional
        @WithTimeout("${desk.limit:1m}")
        public Integer query() {
            return jdbc.queryForObject("SELECT 7", Integer.class);
        }

        @WithTimeout(value = "50ms", executor = "reports")
        public boolean hang() throws InterruptedException {
            return new CountDownLatch(1).await(1, TimeUnit.MINUTES);
        }

        @Once(name = "greet", key = "#user", fingerprint = "#text", ttl = "1h")
        public int greet(long user, String text) {
            return greetings.incrementAndGet();
        }

        @OptionalLoader("rate")
        public double rate() {
            return 42.0;
        }

        @OptionalLoader("customer")
        public String customer(long id) {
            return "customer " + id;
        }
    }
}
