package dev.extrafun.spring;

import static dev.extrafun.spring.Extensions.Extension.ACTUATOR;
import static dev.extrafun.spring.Extensions.Extension.CONTEXT_PROPAGATION;
import static dev.extrafun.spring.Extensions.Extension.JACKSON_2;
import static dev.extrafun.spring.Extensions.Extension.JACKSON_3;
import static dev.extrafun.spring.Extensions.Extension.JDBC;
import static dev.extrafun.spring.Extensions.Extension.LOGBACK;
import static dev.extrafun.spring.Extensions.Extension.METRICS;
import static dev.extrafun.spring.Extensions.Extension.REDIS;
import static dev.extrafun.spring.Extensions.Extension.TRANSACTIONS;
import static dev.extrafun.spring.Extensions.Extension.VIRTUAL_THREADS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.Extensions.Extension;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.actuate.autoconfigure.endpoint.EndpointAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.context.support.StaticApplicationContext;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.transaction.PlatformTransactionManager;

class ExtensionsTest {

    private final ApplicationContextRunner runner =
            new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(ExtraFunAutoConfiguration.class));

    private static List<Extension> active(ApplicationContext context) {
        var all = context.getBean(Extensions.class).all();
        assertThat(all.keySet()).containsExactly(Extension.values());
        return all.keySet().stream().filter(all::get).toList();
    }

    private static <T> ApplicationContextRunner withUncreatable(ApplicationContextRunner runner, Class<T> type) {
        return runner.withBean(
                type,
                () -> {
                    throw new AssertionError("Created " + type);
                },
                definition -> definition.setLazyInit(true));
    }

    @Test
    void isListedAsAnAutoConfiguration() {
        assertThat(ImportCandidates.load(AutoConfiguration.class, getClass().getClassLoader()))
                .contains(ExtraFunAutoConfiguration.class.getName());
    }

    @Test
    void aLibraryWithoutItsBeanIsNotActive() {
        Extension jackson = SpringBootVersion.getVersion().startsWith("3.") ? JACKSON_2 : JACKSON_3;
        runner.run(context -> assertThat(active(context))
                .contains(LOGBACK, CONTEXT_PROPAGATION, jackson)
                .doesNotContain(JDBC, TRANSACTIONS, REDIS, METRICS, ACTUATOR, VIRTUAL_THREADS));
    }

    @Test
    void beansCountWithoutBeingCreated() {
        ApplicationContextRunner full =
                runner.withConfiguration(AutoConfigurations.of(EndpointAutoConfiguration.class));
        for (Class<?> type : List.of(
                DataSource.class,
                PlatformTransactionManager.class,
                RedisConnectionFactory.class,
                MeterRegistry.class)) {
            full = withUncreatable(full, type);
        }
        full.run(context -> assertThat(active(context)).contains(JDBC, TRANSACTIONS, REDIS, METRICS, ACTUATOR));
    }

    @Test
    void aFactoryBeanIsNotCreatedToLearnItsType() {
        runner.run(context -> {
            context.getSourceApplicationContext(GenericApplicationContext.class)
                    .registerBean("factory", FactoryBean.class, () -> {
                        throw new AssertionError("Created");
                    });
            assertThat(active(context)).doesNotContain(JDBC);
        });
    }

    @Test
    void aChildContextReportsOnItselfAndItsParent() {
        runner.withBean(DataSource.class, SimpleDriverDataSource::new)
                .run(parent -> withUncreatable(runner, MeterRegistry.class)
                        .withParent(parent)
                        .run(child -> {
                            assertThat(active(child)).contains(JDBC, METRICS);
                            assertThat(active(parent)).doesNotContain(METRICS);
                        }));
    }

    @Test
    void missingLibrariesAreInactive() {
        runner.withBean(DataSource.class, SimpleDriverDataSource::new)
                .withClassLoader(new FilteredClassLoader(
                        "org.springframework.jdbc",
                        "org.springframework.transaction",
                        "org.springframework.data",
                        "org.springframework.boot.actuate",
                        "io.micrometer",
                        "ch.qos.logback",
                        "com.fasterxml",
                        "tools.jackson"))
                .run(context -> assertThat(active(context)).isEmpty());
    }

    @Test
    void virtualThreadsNeedTheSettingAndTheJdk() {
        runner.withPropertyValues("spring.threads.virtual.enabled=true")
                .run(context -> assertThat(context.getBean(Extensions.class).isActive(VIRTUAL_THREADS))
                        .isEqualTo(Runtime.version().feature() >= 21));
    }

    @Test
    void backsOffForTheUsersOwn() {
        Extensions own = new Extensions(new StaticApplicationContext());
        runner.withBean(Extensions.class, () -> own)
                .run(context -> assertThat(context.getBean(Extensions.class)).isSameAs(own));
    }
}
