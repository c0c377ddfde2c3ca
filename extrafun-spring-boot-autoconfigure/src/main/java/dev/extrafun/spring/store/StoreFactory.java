package dev.extrafun.spring.store;

import dev.extrafun.spring.store.StoreProperties.StoreType;
import dev.extrafun.spring.support.ConfigurationException;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.store.jdbc.JdbcStore;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.store.redis.RedisStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import javax.sql.DataSource;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.cloud.CloudPlatform;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Builds the store that the properties choose. Optional libraries are named in strings until they are known to be there. */
final class StoreFactory {

    static final String STORE_BEAN = "extrafunStore";

    private static final String DATA_SOURCE = "javax.sql.DataSource";
    private static final String REDIS_FACTORY = "org.springframework.data.redis.connection.RedisConnectionFactory";

    /** Beans that create tables, under their names in Boot 3 and 4. */
    private static final List<String> SCHEMA_INITIALIZERS = List.of(
            "org.springframework.boot.autoconfigure.flyway.FlywayMigrationInitializer",
            "org.springframework.boot.flyway.autoconfigure.FlywayMigrationInitializer",
            "liquibase.integration.spring.SpringLiquibase",
            "org.springframework.boot.sql.init.AbstractScriptDatabaseInitializer");

    private final StoreProperties properties;
    private final ConfigurableApplicationContext context;
    private final ConfigurableListableBeanFactory beans;

    StoreFactory(StoreProperties properties, ConfigurableApplicationContext context) {
        this.properties = properties;
        this.context = context;
        this.beans = context.getBeanFactory();
    }

    /** A store that is chosen must be there, even if nothing uses it yet. */
    void checkChosenStore() {
        if (!beans.containsBeanDefinition(STORE_BEAN)) {
            return;
        }
        if (properties.type() == StoreType.JDBC && namesOf(DATA_SOURCE).isEmpty()) {
            throw absent("no DataSource", "Add spring-boot-starter-jdbc and a driver, and set spring.datasource.url.");
        }
        if (properties.type() == StoreType.REDIS && namesOf(REDIS_FACTORY).isEmpty()) {
            throw absent("no RedisConnectionFactory", "Add spring-boot-starter-data-redis.");
        }
    }

    Store create() {
        checkChosenStore();
        StoreSettings settings =
                new StoreSettings(namespace(), properties.maxValueSize().toBytes());
        Store store = switch (type()) {
            case MEMORY -> new MemoryStore();
            case FILE -> new FileStore(Path.of(properties.file().directory()), settings);
            case JDBC ->
                new JdbcStore(
                        dataSource(),
                        settings,
                        properties.jdbc().initializeSchema(),
                        properties.jdbc().tablePrefix());
            case REDIS -> new RedisStore(SpringRedisScripts.on(dependency(REDIS_FACTORY), context), settings);
        };
        LogFactory.getLog(Store.class).info("extrafun stores its data in " + store.describe());
        return store;
    }

    private StoreType type() {
        StoreType chosen = properties.type();
        CloudPlatform platform = CloudPlatform.getActive(context.getEnvironment());
        if (chosen == null && platform != null && platform != CloudPlatform.NONE) {
            throw new ConfigurationException(
                    "The application stores state or durable results, and extrafun.store.type has no default on a cloud"
                            + " platform (" + platform + "), where local files are lost with their container.",
                    "Set extrafun.store.type to jdbc or redis, or to file if extrafun.store.file.directory is on a"
                            + " persistent volume.");
        }
        return Objects.requireNonNullElse(chosen, StoreType.FILE);
    }

    private String namespace() {
        String application = context.getEnvironment().getProperty("spring.application.name", "");
        return Objects.requireNonNullElse(
                properties.namespace(), StringUtils.hasText(application) ? application : "application");
    }

    private DataSource dataSource() {
        DataSource dataSource = (DataSource) dependency(DATA_SOURCE);
        // A restore during start-up must find the tables that a migration creates.
        SCHEMA_INITIALIZERS.stream()
                .flatMap(initializer -> namesOf(initializer).stream())
                .filter(name -> !beans.isCurrentlyInCreation(name))
                .forEach(beans::getBean);
        return isPresent("org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy")
                ? SpringJdbc.outsideTransactions(dataSource)
                : dataSource;
    }

    private Object dependency(String className) {
        Class<?> type = ClassUtils.resolveClassName(className, beans.getBeanClassLoader());
        try {
            var named = beans.resolveNamedBean(type);
            beans.registerDependentBean(named.getBeanName(), STORE_BEAN);
            return named.getBeanInstance();
        } catch (NoSuchBeanDefinitionException e) {
            throw absent(
                    "no single " + type.getSimpleName() + " among " + namesOf(className),
                    "Mark one of them @Primary, or define a Store bean on the one you mean.");
        }
    }

    private List<String> namesOf(String className) {
        return isPresent(className)
                ? List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                        beans, ClassUtils.resolveClassName(className, beans.getBeanClassLoader())))
                : List.of();
    }

    private boolean isPresent(String className) {
        return ClassUtils.isPresent(className, beans.getBeanClassLoader());
    }

    private ConfigurationException absent(String what, String remedy) {
        String type = type().name().toLowerCase(Locale.ROOT);
        return new ConfigurationException(
                "The property extrafun.store.type is " + type + ", but the application has " + what + ".", remedy);
    }

    private static final class SpringJdbc {
        /** Through that proxy, the store's own commits would commit its caller's transaction. */
        static DataSource outsideTransactions(DataSource dataSource) {
            return dataSource instanceof TransactionAwareDataSourceProxy proxy
                    ? outsideTransactions(Objects.requireNonNull(proxy.getTargetDataSource()))
                    : dataSource;
        }
    }
}
