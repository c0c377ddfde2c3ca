package dev.extrafun.spring.internal.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariConfigMXBean;
import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.internal.Mistakes;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.Warnings;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.sql.Connection;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.jdbc.DataSourceUnwrapper;
import org.springframework.boot.jdbc.metadata.HikariDataSourcePoolMetadata;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.ConnectionProxy;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.transaction.support.TransactionTemplate;

/** Which applications get the proxy, and that it takes nothing away from them. */
class DataSourceProxyTest {

    private static final String URL = "jdbc:h2:mem:proxied";

    @RegisterExtension
    final Warnings reports = new Warnings(Mistakes.class);

    private final DataSource own = new DelegatingDataSource(new JdbcDataSource());
    private final ApplicationContextRunner withOwn = Applications.runner().withBean(DataSource.class, () -> own);
    private final ApplicationContextRunner withLimits = Applications.runner().withBean(Annotated.class);

    static class Annotated {
        @WithTimeout
        void work() {}
    }

    static class Inherits extends Annotated {}

    @Retention(RetentionPolicy.RUNTIME)
    @WithTimeout("1s")
    @interface Quick {}

    @Quick
    static class ComposedAnnotation {}

    record InjectedLater(ObjectProvider<TaskRunner> runner) {}

    static class BehindAnInterface {
        @Bean
        Supplier<String> quotes() {
            return new Supplier<>() {
                @Override
                @WithTimeout
                public String get() {
                    return "4.20";
                }
            };
        }
    }

    static class ThroughAHelper {
        Runnable work() {
            return () -> Helper.limited();
        }
    }

    static class OnlyShields {
        void work() {
            Helper.shielded();
        }
    }

    static class NamesAJob {
        Class<?> job() {
            return Helper.class;
        }
    }

    static final class Helper {
        static void limited() {
            Tasks.runWithin(Duration.ofSeconds(1), () -> {});
        }

        static void shielded() {
            Tasks.runShielded(() -> {});
        }
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Annotated.class,
                Inherits.class,
                ComposedAnnotation.class,
                InjectedLater.class,
                BehindAnInterface.class,
                ThroughAHelper.class,
                NamesAJob.class
            })
    void aLimitIsFoundIn(Class<?> bean) {
        withOwn.withBean(bean)
                .run(context -> assertThat(context.getBean(DataSource.class)).isInstanceOf(WrappedDataSource.class));
    }

    @ParameterizedTest
    @ValueSource(strings = {"extrafun.tasks.executors.reports.timeout=1s", "extrafun.tasks.cancel-jdbc=true"})
    void aSettingIsEnough(String setting) {
        withOwn.withPropertyValues(setting)
                .run(context -> assertThat(context.getBean(DataSource.class)).isInstanceOf(WrappedDataSource.class));
    }

    @Test
    void anApplicationThatUsesNoLimitKeepsItsOwnObject() {
        withOwn.withBean(OnlyShields.class)
                .run(context -> assertThat(context.getBean(DataSource.class)).isSameAs(own));
    }

    @Test
    void soDoesOneThatSwitchesTheCancelOff() {
        withOwn.withBean(Annotated.class)
                .withPropertyValues("extrafun.tasks.cancel-jdbc=false")
                .run(context -> assertThat(context.getBean(DataSource.class)).isSameAs(own));
    }

    @Test
    void bootsMetricsAndThePoolsOwnMethodsStillWork() {
        withLimits
                .withBean(HikariDataSource.class, () -> SqlServer.pool(URL, 1))
                .run(context -> {
                    HikariDataSource pool = context.getBean(HikariDataSource.class);
                    var metadata = new HikariDataSourcePoolMetadata(
                            DataSourceUnwrapper.unwrap(pool, HikariConfigMXBean.class, HikariDataSource.class));
                    Connection connection = pool.getConnection();
                    assertThat(metadata.getActive()).isOne();

                    pool.evictConnection(connection);

                    assertThat(metadata.getActive()).isZero();
                });
    }

    @Test
    void codeThatHoldsThePoolItselfSharesTransactionsWithCodeThatHoldsTheProxy() {
        HikariDataSource pool = SqlServer.pool(URL, 2);
        withLimits.withBean(HikariDataSource.class, () -> pool).run(context -> {
            DataSource proxy = context.getBean(DataSource.class);
            assertThat(proxy).isNotSameAs(pool);

            new TransactionTemplate(new DataSourceTransactionManager(pool))
                    .executeWithoutResult(status -> assertThat(sessionOf(proxy)).isEqualTo(sessionOf(pool)));
        });
    }

    private static Integer sessionOf(DataSource dataSource) {
        return new JdbcTemplate(dataSource).queryForObject("SELECT SESSION_ID()", Integer.class);
    }

    @Test
    void aSingleConnectionStaysOpenAndKeepsItsInterfaces() {
        withLimits
                .withBean("closable", DataSource.class, () -> new SingleConnectionDataSource(URL, false))
                .withBean("guarded", DataSource.class, () -> new SingleConnectionDataSource(URL, true))
                .run(context -> {
                    DataSource closable = context.getBean("closable", DataSource.class);
                    assertThat(sessionOf(closable)).isEqualTo(sessionOf(closable));
                    assertThat(context.getBean("guarded", DataSource.class).getConnection())
                            .isInstanceOf(ConnectionProxy.class);
                });
    }

    static class Layers {
        @Bean
        HikariDataSource pool() {
            return SqlServer.pool(URL, 1);
        }

        @Bean
        LazyConnectionDataSourceProxy lazy(HikariDataSource pool) {
            return new LazyConnectionDataSourceProxy(pool);
        }

        @Bean
        AbstractRoutingDataSource routing(HikariDataSource pool) {
            AbstractRoutingDataSource routing = new AbstractRoutingDataSource() {
                @Override
                protected Object determineCurrentLookupKey() {
                    return "tenant";
                }
            };
            routing.setTargetDataSources(Map.of("tenant", pool));
            return routing;
        }
    }

    @Test
    void aConnectionIsWrappedOnceHoweverManyBeansPassItOn() {
        withLimits.withBean(Layers.class).run(context -> {
            assertThat(context.getBean("lazy")).isExactlyInstanceOf(LazyConnectionDataSourceProxy.class);
            try (Connection routed =
                    context.getBean(AbstractRoutingDataSource.class).getConnection()) {
                assertThat(JdbcWrapper.unwrap(routed).getClass().getName()).startsWith("com.zaxxer.hikari.");
            }
        });
    }

    @Test
    void aFinalClassIsProxiedByItsInterfacesUnlessTheBeanIsDeclaredAsThatClass() {
        withLimits.withBean(DataSource.class, JdbcDataSource::new).run(context -> {
            assertThat(context.getBean(DataSource.class)).isInstanceOf(WrappedDataSource.class);
            assertThat(reports.messages).isEmpty();
        });
        withLimits.withBean(JdbcDataSource.class, () -> new JdbcDataSource()).run(context -> {
            assertThat(context).hasSingleBean(JdbcDataSource.class);
            assertThat(reports.messages).singleElement().asString().contains("Declare the bean's type as DataSource");
        });
    }
}
