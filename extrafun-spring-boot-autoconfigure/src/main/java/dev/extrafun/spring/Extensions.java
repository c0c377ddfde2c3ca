package dev.extrafun.spring;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * Tells which optional integrations this application can use. A library on the class path is not enough where a bean is
 * needed too; whether a server answers is not checked.
 *
 * <p>Each answer is worked out when it is asked for, from the bean definitions of this context and its parents. No bean is
 * created for it, so the product of a {@code FactoryBean} that does not declare its type counts only once that exists.
 */
public final class Extensions {

    /** An optional integration. Later releases may add more. */
    public enum Extension {
        /** Spring JDBC and a {@code DataSource} bean. */
        JDBC,
        /** A {@code PlatformTransactionManager} bean. */
        TRANSACTIONS,
        /** A {@code RedisConnectionFactory} bean. */
        REDIS,
        /** A Micrometer {@code MeterRegistry} bean. */
        METRICS,
        /** Micrometer's context propagation library. */
        CONTEXT_PROPAGATION,
        /** Actuator, with its endpoint support configured. */
        ACTUATOR,
        /** Logback, as the logging system behind SLF4J. */
        LOGBACK,
        /** Jackson 2's databind library. */
        JACKSON_2,
        /** Jackson 3's databind library. */
        JACKSON_3,
        /** Java 21 or later, with {@code spring.threads.virtual.enabled} on. */
        VIRTUAL_THREADS
    }

    private final ApplicationContext context;

    /** Reports on {@code context}. The starter provides one as a bean. */
    public Extensions(ApplicationContext context) {
        this.context = requireNonNull(context, "context");
    }

    /** Whether the application has what {@code extension} needs. */
    public boolean isActive(Extension extension) {
        return switch (requireNonNull(extension, "extension")) {
            case JDBC ->
                hasClass("org.springframework.jdbc.datasource.DataSourceUtils") && hasBean("javax.sql.DataSource");
            case TRANSACTIONS -> hasBean("org.springframework.transaction.PlatformTransactionManager");
            case REDIS -> hasBean("org.springframework.data.redis.connection.RedisConnectionFactory");
            case METRICS -> hasBean("io.micrometer.core.instrument.MeterRegistry");
            case CONTEXT_PROPAGATION -> hasClass("io.micrometer.context.ContextSnapshotFactory");
            case ACTUATOR -> hasBean("org.springframework.boot.actuate.endpoint.invoke.ParameterValueMapper");
            case LOGBACK -> hasClass("ch.qos.logback.classic.LoggerContext") && Logback.isInUse();
            case JACKSON_2 -> hasClass("com.fasterxml.jackson.databind.ObjectMapper");
            case JACKSON_3 -> hasClass("tools.jackson.databind.ObjectMapper");
            case VIRTUAL_THREADS ->
                Runtime.version().feature() >= 21
                        && context.getEnvironment().getProperty("spring.threads.virtual.enabled", boolean.class, false);
        };
    }

    /** Every integration and whether it is active, unmodifiable and in the order of {@link Extension}. */
    public Map<Extension, Boolean> all() {
        Map<Extension, Boolean> all = new EnumMap<>(Extension.class);
        for (Extension extension : Extension.values()) {
            all.put(extension, isActive(extension));
        }
        return Collections.unmodifiableMap(all);
    }

    private boolean hasClass(String name) {
        return ClassUtils.isPresent(name, context.getClassLoader());
    }

    private boolean hasBean(String typeName) {
        if (!hasClass(typeName)) {
            return false;
        }
        Class<?> type = ClassUtils.resolveClassName(typeName, context.getClassLoader());
        return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, type, true, false).length > 0;
    }
}
