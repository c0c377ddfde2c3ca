package dev.extrafun.spring.task;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.WithTimeout;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;

class LimitOverridesTest {

    private final ApplicationContextRunner shop = Applications.runner()
            .withBean(Checkout.class)
            .withBean(Stock.class, Stock::new, bean -> bean.setLazyInit(true));

    static class Checkout {
        @WithTimeout("1h")
        String charge() {
            return hoursLeft();
        }

        @WithTimeout("1h")
        String refundAll() {
            return hoursLeft();
        }
    }

    @WithTimeout("1h")
    static class Stock {
        String reserve() {
            return hoursLeft();
        }
    }

    static class OnWorker {
        @WithTimeout(value = "1ms", executor = "reports")
        String thread() throws InterruptedException {
            Thread.sleep(20);
            return Thread.currentThread().getName();
        }
    }

    private static String hoursLeft() {
        return TaskContext.current()
                .remaining()
                .map(left -> left.plusMinutes(30).toHours() + "h")
                .orElse("none");
    }

    private static void assertLimits(ApplicationContextRunner application, String expected) {
        application.run(context -> {
            Checkout checkout = context.getBean(Checkout.class);
            assertThat(List.of(
                            checkout.charge(),
                            checkout.refundAll(),
                            context.getBean(Stock.class).reserve()))
                    .containsExactly(expected.split(" ", -1));
        });
    }

    private ApplicationContextRunner with(PropertySource<?> source) {
        return shop.withInitializer(
                context -> context.getEnvironment().getPropertySources().addFirst(source));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {Checkout.charge: 5h}                        | 5h 1h 1h
            {checkout.refund-all: 5h}                    | 1h 5h 1h
            {Checkout: 5h}                               | 5h 5h 1h
            {Stock.reserve: 5h}                          | 1h 1h 5h
            {all: 2h, Checkout: 3h, Checkout.charge: 4h} | 4h 3h 2h
            {all: off, Checkout.charge: 4h}              | 4h none none
            {Checkout.charge: "off"}                     | none 1h 1h
            {dev.extrafun.spring.task.LimitOverridesTest$Checkout.charge: 5h} | 5h 1h 1h
            """)
    void theMostSpecificEntryWins(String entries, String expected) throws IOException {
        var yaml = new ByteArrayResource(("extrafun.tasks.limits: " + entries).getBytes(UTF_8));

        assertLimits(with(new YamlPropertySourceLoader().load("yaml", yaml).get(0)), expected);
    }

    @Test
    void anEnvironmentVariableBeatsTheFile() {
        var variables = new SystemEnvironmentPropertySource(
                "systemEnvironment", Map.of("EXTRAFUN_TASKS_LIMITS_CHECKOUT_REFUNDALL", "6h"));

        assertLimits(with(variables).withPropertyValues("extrafun.tasks.limits.Checkout.refundAll=5h"), "1h 6h 1h");
    }

    @Test
    void aMethodWithoutItsLimitStaysOnItsExecutor() {
        shop.withBean(OnWorker.class)
                .withPropertyValues("extrafun.tasks.executors.reports.timeout=1ms", "extrafun.tasks.limits.all=off")
                .run(context ->
                        assertThat(context.getBean(OnWorker.class).thread()).startsWith("extrafun-reports"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Chekout", "Checkout.pay", "charge"})
    void anUnknownNameStopsTheStartUp(String name) {
        assertMistake(
                inThisPackage(shop).withPropertyValues("extrafun.tasks.limits." + name + "=5s"),
                "Checkout.charge, Checkout.refundAll",
                "extrafun.tasks.limits." + name);
    }

    @Test
    void aTimedClassThatASliceLeavesOutIsNoMistake() {
        inThisPackage(Applications.runner())
                .withPropertyValues("extrafun.tasks.limits.Checkout.charge=5s")
                .run(context -> assertThat(context).hasNotFailed());
    }

    private ApplicationContextRunner inThisPackage(ApplicationContextRunner application) {
        return application.withInitializer(context -> AutoConfigurationPackages.register(
                (BeanDefinitionRegistry) context, getClass().getPackageName()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"soon", "5", "0s", "on"})
    void soDoesAValueThatIsNoLimit(String value) {
        assertMistake(
                shop.withPropertyValues("extrafun.tasks.limits.Checkout=" + value),
                "or to off",
                "extrafun.tasks.limits.Checkout");
    }
}
