package dev.extrafun.spring.lazy;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.lazy.LazyOptional;
import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.testing.Signal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** How the settings under {@code extrafun.optionals.loaders} find their loaders. */
class LoaderPropertiesTest {

    private static final String LOADERS = "extrafun.optionals.loaders";

    private final ApplicationContextRunner runner = Applications.runner().withBean(Clinic.class);

    static class Clinic {
        private final AtomicInteger loads = new AtomicInteger();

        @OptionalLoader("petTypes")
        int petTypes() {
            return loads.incrementAndGet();
        }

        @OptionalLoader("opening-hours")
        int openingHours() {
            return loads.incrementAndGet();
        }

        @OptionalLoader("vets.all")
        int vets() {
            return loads.incrementAndGet();
        }
    }

    static class Twin {
        @OptionalLoader("pet-types")
        int petTypes() {
            return 0;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "PETTYPES, petTypes",
        "PET_TYPES, petTypes",
        "OPENINGHOURS, opening-hours",
        "OPENING_HOURS, opening-hours",
        "VETSALL, vets.all"
    })
    void anEnvironmentVariableReachesItsLoader(String name, String id) {
        withVariable(name + "_EAGER", "true")
                .run(context -> assertThat(valueOf(context, id).peek()).contains(1));
    }

    @ParameterizedTest
    @CsvSource({".pet-types, petTypes", ".pet_types, petTypes", ".openingHours, opening-hours", "[vets.all], vets.all"})
    void soDoesEachSpellingOfAProperty(String key, String id) {
        runner.withPropertyValues(LOADERS + key + ".eager=true")
                .run(context -> assertThat(valueOf(context, id).peek()).contains(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {".petTypes", "[petTypes]"})
    void aVariableOverridesOneSettingOfAFileAndLeavesTheOthers(String key) {
        withVariable("PETTYPES_TTL", "1ns")
                .withPropertyValues(LOADERS + key + ".eager=true", LOADERS + key + ".ttl=1h")
                .run(context -> assertThat(valueOf(context, "petTypes").get()).isEqualTo(2));
    }

    @Test
    void aNameThatFitsTwoLoadersIsRefusedUnlessItIsExact() {
        assertMistake(withVariable("PETTYPES_TTL", "1m").withBean(Twin.class), "[pet-types, petTypes]", "pettypes");
        runner.withBean(Twin.class)
                .withPropertyValues(LOADERS + ".petTypes.eager=true")
                .run(context ->
                        assertThat(valueOf(context, "pet-types").isUnknown()).isTrue());
    }

    @Test
    void aBadValueIsRefusedInEitherFormOfAVariable() {
        assertMistake(withVariable("PETTYPES_TTL", "0s"), "above zero", ".ttl");
        assertMistake(withVariable("PET_TYPES_TTL", "0s"), "above zero", ".ttl");
    }

    @Test
    void aRefreshReloadsInTheBackground() {
        runner.withPropertyValues(LOADERS + ".petTypes.refresh=1ns").run(context -> {
            LazyOptional<Integer> petTypes = valueOf(context, "petTypes");

            assertThat(List.of(petTypes.get(), petTypes.get())).containsExactly(1, 1);
            Signal.spinUntil(() -> petTypes.peek().orElseThrow() == 2);
        });
    }

    @Test
    void aRefreshThatCannotWorkFailsAtStartUp() {
        var refreshing = runner.withPropertyValues(LOADERS + ".petTypes.refresh=5m");

        assertMistake(refreshing.withPropertyValues(LOADERS + ".petTypes.ttl=5m"), "Shorten", "petTypes.refresh");
        assertMistake(
                refreshing.withPropertyValues("extrafun.tasks.enabled=false"), "tasks.enabled", "petTypes.refresh");
        assertMistake(runner.withPropertyValues(LOADERS + ".petTypes.refresh=0s"), "above zero", "petTypes.refresh");
    }

    /** The variable takes precedence over the test's other properties, as it does over a file. */
    private ApplicationContextRunner withVariable(String name, String value) {
        var variables = new SystemEnvironmentPropertySource(
                "systemEnvironment", Map.of("EXTRAFUN_OPTIONALS_LOADERS_" + name, value));
        return runner.withInitializer(
                context -> context.getEnvironment().getPropertySources().addFirst(variables));
    }

    private static LazyOptional<Integer> valueOf(ApplicationContext context, String id) {
        return context.getBean(OptionalResolver.class).lazy(id, Integer.class);
    }
}
