package dev.extrafun.compatibility.program;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.concurrent.Callable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * An application as a user of the release wrote it. It reads one command from each line of its input, and replies with
 * one line of entries, separated by tabs. This package is compiled against each release, so it may use only what the
 * oldest one has.
 */
@SpringBootApplication(proxyBeanMethods = false)
public class Program {

    public static final String READY = "program ready";
    public static final String REPLY = "program replies:";
    public static final String THREW = "threw ";

    private static final String[] SETTINGS = {
        "spring.application.name=Order desk",
        "spring.main.banner-mode=off",
        "spring.data.redis.repositories.enabled=false",
        "logging.level.root=warn",
        "extrafun.tasks.enabled=true",
        "extrafun.tasks.timeout=1m",
        "extrafun.tasks.max-concurrency=8",
        "extrafun.tasks.queue-capacity=100",
        "extrafun.tasks.shutdown-grace=1s",
        "extrafun.tasks.cancel-jdbc=true",
        "extrafun.tasks.executors.reports.timeout=2m",
        "extrafun.tasks.executors.reports.max-concurrency=2",
        "extrafun.tasks.executors.reports.queue-capacity=10",
        "extrafun.once.enabled=true",
        "extrafun.once.max-wait=1m",
        "extrafun.once.lease=1m",
        "extrafun.once.max-keys=1000",
        "extrafun.optionals.enabled=true",
        "extrafun.optionals.loaders.rate.timeout=1m",
        "extrafun.optionals.loaders.rate.ttl=1h",
        "extrafun.optionals.loaders.rate.eager=true",
        "extrafun.state.enabled=true",
        "extrafun.state.interval=1h",
        "extrafun.state.instance=Desk #1",
        "extrafun.state.on-conflict=fail",
        "extrafun.store.max-value-size=8MB"
    };

    public static void main(String[] arguments) throws IOException {
        try (ConfigurableApplicationContext beans =
                new SpringApplicationBuilder(Program.class).properties(SETTINGS).run(arguments)) {
            System.out.println(READY);
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                String[] command = line.split(" ", -1);
                System.out.println(REPLY + outcomeOf(() -> toLine(obey(beans, command))));
            }
        }
    }

    private static List<String> obey(BeanFactory beans, String[] command) throws Exception {
        return switch (command[0]) {
            case "use-features" -> beans.getBean(Features.class).useAll();
            case "list-meters" -> beans.getBean(Features.class).meters();
            case "call-all" -> beans.getBean(DurableCalls.class).callAll(command[1]);
            case "store-state" -> beans.getBean(States.class).store(command[1]);
            case "restore-state" -> beans.getBean(States.class).restore();
            case "compare-state" -> beans.getBean(States.class).compare(command[1]);
            case "race" -> beans.getBean(Race.class).callEveryKey();
            case "list-runs" -> beans.getBean(Race.class).runs();
            case "hold" -> List.of(beans.getBean(Race.class).hold(Variant.valueOf(command[1]), command[2]));
            case "call" -> List.of(beans.getBean(Race.class).call(Variant.valueOf(command[1]), command[2]));
            case "finish" -> List.of(beans.getBean(Race.class).finish());
            default -> throw new IllegalArgumentException("There is no command " + command[0]);
        };
    }

    /** The step's answer as text, or what it threw. A {@code NoSuchMethodError} is an outcome like any other. */
    static String outcomeOf(Callable<?> step) {
        try {
            return String.valueOf(step.call());
        } catch (Exception | LinkageError | AssertionError failure) {
            return THREW + withoutBreaks(failure + (failure.getCause() == null ? "" : ", from " + failure.getCause()));
        }
    }

    private static String toLine(List<String> entries) {
        return entries.stream().map(Program::withoutBreaks).collect(joining("\t"));
    }

    private static String withoutBreaks(String text) {
        return text.replaceAll("\\s+", " ");
    }
}
