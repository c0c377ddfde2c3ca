package dev.extrafun.spring.task;

import dev.extrafun.spring.internal.jdbc.StatementCancellation;
import dev.extrafun.spring.internal.transaction.TransactionTracking;
import dev.extrafun.spring.support.StatusSection;
import dev.extrafun.task.TaskRunner;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/** Task runners, {@code @WithTimeout}, and their part in shutdown. */
@AutoConfiguration(afterName = "org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration")
@ConditionalOnBooleanProperty(name = "extrafun.tasks.enabled", matchIfMissing = true)
@EnableConfigurationProperties(TaskProperties.class)
@Import({NamedExecutorRegistrar.class, TransactionTracking.class})
public final class TaskAutoConfiguration {

    TaskAutoConfiguration() {}

    @Bean(TaskRunners.BEAN_NAME)
    TaskRunners extrafunTaskRunners(
            TaskProperties properties, Environment environment, ConfigurableListableBeanFactory beans) {
        return new TaskRunners(properties, environment, beans);
    }

    /** Never lazy, because a destroy method may look it up, and no bean can be created by then. */
    @Bean
    @Lazy(false)
    @ConditionalOnMissingBean
    TaskRunner extrafunTaskRunner(TaskRunners runners) {
        return runners.createDefault();
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static TimeoutPostProcessor extrafunTimeoutPostProcessor(
            Environment environment, ObjectProvider<TaskRunners> runners) {
        return new TimeoutPostProcessor(environment, runners);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @ConditionalOnClass(name = "javax.sql.DataSource")
    static StatementCancellation extrafunStatementCancellation(
            Environment environment, ConfigurableListableBeanFactory beans) {
        return new StatementCancellation(environment, beans);
    }

    @Bean
    TaskShutdown extrafunTaskShutdown(
            ConfigurableApplicationContext context, ObjectProvider<TaskProperties> properties) {
        return new TaskShutdown(context, properties);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.actuate.endpoint.annotation.Endpoint")
    static class StatusConfiguration {

        @Bean
        StatusSection extrafunExecutorsSection(TaskRunners runners) {
            return new StatusSection("executors", () -> TaskStatus.executors(runners.byName()));
        }

        @Bean
        StatusSection extrafunRunningTasksSection(TaskRunners runners) {
            return new StatusSection("runningTasks", () -> TaskStatus.runningTasks(runners.byName()));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class MetricsConfiguration {

        @Bean
        TaskMetrics extrafunTaskMetrics(TaskRunners runners) {
            return new TaskMetrics(runners);
        }
    }
}
