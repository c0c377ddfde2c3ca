package dev.extrafun.spring.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.spring.state.StateAutoConfiguration;
import dev.extrafun.state.StateManager;
import dev.extrafun.state.Storable;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.Store;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.testing.SqlServer;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.jdbc.init.DataSourceScriptDatabaseInitializer;
import org.springframework.boot.sql.init.DatabaseInitializationSettings;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionTemplate;

@ExtendWith(OutputCaptureExtension.class)
class StoreAutoConfigurationTest {

    private static final SnapshotId GREETING = new SnapshotId("default", "greeting");

    private final ApplicationContextRunner unused = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(StoreAutoConfiguration.class, StateAutoConfiguration.class));
    private final ApplicationContextRunner used = unused.withBean("greeting", Storable.class, () -> () -> "hello");
    private final ApplicationContextRunner onJdbc = used.withPropertyValues("extrafun.store.type=jdbc");

    @Test
    void theDefaultIsFilesWhateverElseIsThereAndItsReachIsLogged(CapturedOutput output) {
        unused.withBean(DataSource.class, StoreAutoConfigurationTest::h2)
                .withPropertyValues("spring.application.name=shop")
                .run(context -> {
                    assertThat(output).doesNotContain("extrafun stores");
                    assertThat(context.getBean(Store.class)).isInstanceOf(FileStore.class);
                    assertThat(output)
                            .contains(Path.of(".extrafun/shop").toAbsolutePath() + ", shared by", "this host");
                });
    }

    @ParameterizedTest
    @CsvSource({"extrafun.store.namespace=own, own", "spring.application.name=, application"})
    void theNamespaceCanBeSetAndHasALastResort(String property, String namespace) {
        unused.withPropertyValues("spring.application.name=shop", property)
                .run(context -> assertThat(context.getBean(Store.class).describe())
                        .contains(Path.of(".extrafun", namespace) + ","));
    }

    @Test
    void onACloudPlatformTheTypeHasNoDefaultOnceItIsNeeded() {
        String kubernetes = "spring.main.cloud-platform=kubernetes";

        unused.withPropertyValues(kubernetes).run(context -> assertThat(context).hasNotFailed());
        used.withPropertyValues(kubernetes)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("extrafun.store.type", "KUBERNETES", "jdbc or redis"));
        unused.withPropertyValues(kubernetes, "extrafun.store.type=file")
                .run(context -> assertThat(context.getBean(Store.class)).isInstanceOf(FileStore.class));
        unused.withPropertyValues("spring.main.cloud-platform=none")
                .run(context -> assertThat(context.getBean(Store.class)).isInstanceOf(FileStore.class));
    }

    @ParameterizedTest
    @CsvSource({"jdbc, no DataSource", "redis, no RedisConnectionFactory"})
    void aStoreThatIsChosenButAbsentFailsEvenIfUnused(String type, String problem) {
        for (ClassLoader loader :
                List.of(getClass().getClassLoader(), new FilteredClassLoader("org.springframework.data.redis"))) {
            unused.withClassLoader(loader)
                    .withPropertyValues("extrafun.store.type=" + type)
                    .run(context -> assertThat(context)
                            .getFailure()
                            .hasMessageContainingAll("extrafun.store.type is " + type, problem, "Add spring-boot"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "type, mongo",
        "namespace, ''",
        "max-value-size, 0",
        "max-value-size, 1GB",
        "file.directory, ''",
        "namespace, ${NO_SUCH_VARIABLE}",
        "file.directory, ${NO_SUCH_VARIABLE}/data"
    })
    void aBadPropertyFailsAtStartUp(String property, String value) {
        unused.withPropertyValues("extrafun.store." + property + "=" + value)
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("extrafun.store." + property));
    }

    @Test
    void theSizeLimitReachesTheCodec() {
        used.withPropertyValues("extrafun.store.type=memory", "extrafun.store.max-value-size=6B")
                .run(context -> assertThatThrownBy(context.getBean(StateManager.class)::storeAll)
                        .hasMessageContaining("limit of 6 bytes"));
    }

    @Test
    void backsOffForTheApplicationsOwnStoreAndCodec() {
        Store store = new MemoryStore();
        JsonCodec codec = JsonCodec.create(100);

        onJdbc.withBean(Store.class, () -> store)
                .withBean(JsonCodec.class, () -> codec)
                .run(context -> assertThat(context).getBean(JsonCodec.class).isSameAs(codec));

        assertThat(store.snapshots().current(GREETING)).isPresent();
    }

    @Test
    void severalDataSourcesNeedAPrimary() {
        ApplicationContextRunner two = onJdbc.withBean("a", DataSource.class, StoreAutoConfigurationTest::h2);

        two.withBean("b", DataSource.class, StoreAutoConfigurationTest::h2)
                .run(context -> assertThat(context).getFailure().hasMessageContainingAll("[a, b]", "@Primary"));
        two.withBean("b", DataSource.class, StoreAutoConfigurationTest::h2, definition -> definition.setPrimary(true))
                .run(context -> assertThat(new JdbcTemplate(context.getBean("b", DataSource.class))
                                .queryForList("SELECT * FROM extrafun_snapshot"))
                        .isEmpty());
    }

    @Test
    void aMissingTableFailsAtStartUpWithItsScript() {
        onJdbc.withBean(DataSource.class, StoreAutoConfigurationTest::h2)
                .withPropertyValues("extrafun.store.jdbc.initialize-schema=never")
                .run(context -> {
                    FailureAnalysis analysis = new StoreFailureAnalyzer().analyze(context.getStartupFailure());
                    assertThat(analysis.getDescription()).isEqualTo("The table extrafun_snapshot does not exist.");
                    assertThat(analysis.getAction()).contains("dev/extrafun/store/jdbc/snapshot-h2.sql");
                });
    }

    @Test
    void theTablePrefixPutsTheTablesInAnotherSchema() {
        try (HikariDataSource pool = h2()) {
            JdbcTemplate sql = new JdbcTemplate(pool);
            sql.execute("CREATE SCHEMA billing");

            onJdbc.withBean(DataSource.class, () -> pool)
                    .withPropertyValues("extrafun.store.jdbc.table-prefix=billing.ef_")
                    .run(context -> {
                        context.getBean(StateManager.class).storeAll();
                        assertThat(sql.queryForList("SELECT * FROM billing.ef_snapshot"))
                                .hasSize(1);
                    });
        }
    }

    @Test
    void aTablePrefixThatIsNoIdentifierFailsTheStartUp() {
        onJdbc.withBean(DataSource.class, StoreAutoConfigurationTest::h2)
                .withPropertyValues("extrafun.store.jdbc.table-prefix=a; DROP TABLE b")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll("extrafun.store.jdbc.table-prefix", "billing.extrafun_"));
    }

    @Test
    void theApplicationsSchemaIsCreatedBeforeTheFirstRestore() {
        DataSource database = h2();
        DatabaseInitializationSettings settings = new DatabaseInitializationSettings();
        settings.setSchemaLocations(List.of("classpath:dev/extrafun/store/jdbc/snapshot-h2.sql"));

        onJdbc.withBean(DataSource.class, () -> database)
                .withBean(
                        DataSourceScriptDatabaseInitializer.class,
                        () -> new DataSourceScriptDatabaseInitializer(database, settings))
                .withPropertyValues("extrafun.store.jdbc.initialize-schema=never")
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void aStoreNeitherCommitsNorRollsBackWithItsCallersTransaction() {
        try (HikariDataSource pool = h2()) {
            DataSource aware = new TransactionAwareDataSourceProxy(pool);
            JdbcTemplate sql = new JdbcTemplate(aware);
            sql.execute("CREATE TABLE orders (id INT)");

            onJdbc.withBean(DataSource.class, () -> aware).run(context -> {
                new TransactionTemplate(new DataSourceTransactionManager(aware)).executeWithoutResult(transaction -> {
                    sql.update("INSERT INTO orders VALUES (1)");
                    context.getBean(StateManager.class).storeAll();
                    transaction.setRollbackOnly();
                });

                assertThat(sql.queryForList("SELECT * FROM orders")).isEmpty();
                assertThat(context.getBean(Store.class).snapshots().current(GREETING))
                        .isPresent();
            });
        }
    }

    private static HikariDataSource h2() {
        return SqlServer.pool("jdbc:h2:mem:" + UUID.randomUUID(), 2);
    }
}
