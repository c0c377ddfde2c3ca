package dev.extrafun.spring.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.AheadOfTime;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.state.Persisted;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.GenericApplicationContext;

/** Ahead-of-time code defines beans without scanning. A name or type lost on the way would start a state afresh. */
@Tag("slow")
class StateAotTest {

    @Configuration(proxyBeanMethods = false)
    @ImportAutoConfiguration({
        StoreAutoConfiguration.class,
        StateAutoConfiguration.class,
        LifecycleAutoConfiguration.class
    })
    static class Application {
        @Bean
        @Persisted(name = "calendar", version = 3)
        StateAutoConfigurationTest.Box<List<LocalDate>> days() {
            return new StateAutoConfigurationTest.Box<>(List.of());
        }
    }

    @Test
    void aStateKeepsItsNameVersionAndTypeAndTheStoreIsChosenAtRunTime(@TempDir Path directory) throws IOException {
        String data = "extrafun.store.file.directory=" + directory.resolve("data");
        ApplicationContextRunner plain = new ApplicationContextRunner()
                .withUserConfiguration(Application.class)
                .withPropertyValues(data);
        plain.run(context -> days(context).restore(List.of(LocalDate.EPOCH)));

        AheadOfTime.run(Application.class, AddOneDay.class, data, directory);

        plain.run(context -> assertThat(days(context).store()).containsExactly(LocalDate.EPOCH.plusDays(1)));
    }

    @SuppressWarnings("unchecked")
    private static StateAutoConfigurationTest.Box<List<LocalDate>> days(BeanFactory context) {
        return context.getBean(StateAutoConfigurationTest.Box.class);
    }

    static final class AddOneDay {
        public static void main(String[] args) throws ClassNotFoundException {
            try (GenericApplicationContext context = AheadOfTime.start(args[0])) {
                days(context).restore(List.of(days(context).store().get(0).plusDays(1)));
            }
        }
    }
}
