package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.AheadOfTime;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.store.StoreException;
import dev.extrafun.testing.SqlServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.jdbc.init.DataSourceScriptDatabaseInitializer;
import org.springframework.boot.sql.init.DatabaseInitializationSettings;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.support.GenericApplicationContext;

class DurableOnceStartupTest {

    abstract static class Finder<T> {
        @Once(name = "find", key = "#id", durable = true)
        CompletableFuture<List<T>> find(String id, T found) {
            return CompletableFuture.completedFuture(List.of(found));
        }
    }

    static class Days extends Finder<LocalDate> {}

    static class NotDurable {
        @Once
        void work() {}
    }

    @Configuration(proxyBeanMethods = false)
    @ImportAutoConfiguration({StoreAutoConfiguration.class, OnceAutoConfiguration.class})
    @Import(Days.class)
    static class Application {}

    @TempDir
    Path directory;

    private String data() {
        return "extrafun.store.file.directory=" + directory.resolve("data");
    }

    private ApplicationContextRunner contexts(boolean lazy) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(StoreAutoConfiguration.class, OnceAutoConfiguration.class))
                .withPropertyValues(data())
                .withInitializer(context -> {
                    if (lazy) {
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor());
                    }
                });
    }

    private ApplicationContextRunner withEmptyDatabase(boolean lazy) {
        return contexts(lazy)
                .withPropertyValues("extrafun.store.type=jdbc", "extrafun.store.jdbc.initialize-schema=never")
                .withBean(Days.class)
                .withBean(HikariDataSource.class, () -> SqlServer.pool(Shop.newH2(), 2));
    }

    private static List<LocalDate> find(BeanFactory context, String id, LocalDate day) {
        return context.getBean(Days.class).find(id, day).join();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aResultReplaysWithItsInheritedGenericTypeAfterARestartAndCanBeForgotten(boolean lazy) {
        ApplicationContextRunner contexts = contexts(lazy).withBean(Days.class);
        contexts.run(context -> List.of("a", "b").forEach(id -> find(context, id, LocalDate.EPOCH)));

        contexts.run(context -> {
            assertThat(context.getBean(OnceRunner.class).forget("find", "b")).isTrue();

            assertThat(find(context, "a", LocalDate.MAX)).containsExactly(LocalDate.EPOCH);
            assertThat(find(context, "b", LocalDate.MAX)).containsExactly(LocalDate.MAX);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMissingTableStopsTheStart(boolean lazy) {
        withEmptyDatabase(lazy)
                .run(context -> assertThat(context)
                        .getFailure()
                        .isInstanceOf(StoreException.class)
                        .hasMessageContainingAll("extrafun_once", "once-h2.sql", "initialize-schema"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMigrationMakesTheTableInTime(boolean lazy) {
        withEmptyDatabase(lazy)
                .withUserConfiguration(Migration.class)
                .run(context -> assertThat(find(context, "a", LocalDate.EPOCH)).containsExactly(LocalDate.EPOCH));
    }

    @Configuration(proxyBeanMethods = false)
    static class Migration {
        @Bean
        DataSourceScriptDatabaseInitializer migration(DataSource dataSource) {
            DatabaseInitializationSettings settings = new DatabaseInitializationSettings();
            settings.setSchemaLocations(List.of("classpath:dev/extrafun/store/jdbc/once-h2.sql"));
            return new DataSourceScriptDatabaseInitializer(dataSource, settings);
        }
    }

    @Test
    void onlyADurableMethodNeedsAStoreToBeChosenInTheCloud() {
        ApplicationContextRunner cloud = contexts(false).withPropertyValues("spring.main.cloud-platform=kubernetes");

        cloud.withBean(NotDurable.class).run(context -> {
            context.getBean(NotDurable.class).work();
            assertThat(context.getBeanFactory().containsSingleton("extrafunStore"))
                    .isFalse();
        });
        cloud.withBean(Days.class)
                .run(context ->
                        assertThat(context).getFailure().rootCause().hasMessageContaining("extrafun.store.type"));
    }

    @Test
    @Tag("slow")
    void aheadOfTimeCodeFindsTheSameResults() throws IOException {
        ApplicationContextRunner plain = contexts(false).withBean(Days.class);
        plain.run(context -> find(context, "a", LocalDate.EPOCH));

        AheadOfTime.run(Application.class, CopyResult.class, data(), directory);

        plain.run(context -> assertThat(find(context, "b", LocalDate.MIN)).containsExactly(LocalDate.EPOCH));
    }

    static final class CopyResult {
        public static void main(String[] args) throws ClassNotFoundException {
            try (GenericApplicationContext context = AheadOfTime.start(args[0])) {
                find(context, "b", find(context, "a", LocalDate.MAX).get(0));
            }
        }
    }
}
