package dev.extrafun.spring;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.spring.state.StateAutoConfiguration;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.state.StateManager;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** A helper that no bean injects is there all the same, has its settings checked, and shuts down like any other. */
class UnusedFeaturesTest {

    private static final List<Class<?>> HELPERS =
            List.of(TaskRunner.class, OnceRunner.class, OptionalResolver.class, StateManager.class, JsonCodec.class);

    private final ApplicationContextRunner application = Applications.runner()
            .withConfiguration(AutoConfigurations.of(
                    OnceAutoConfiguration.class, StateAutoConfiguration.class, StoreAutoConfiguration.class))
            // Meters and the endpoint's sections would read the helpers.
            .withClassLoader(new FilteredClassLoader("io.micrometer.core", "org.springframework.boot.actuate"));

    @Test
    void aRunnerThatIsFirstUsedAfterStartUpStillGetsItsGracePeriodAndCloses() {
        application.withPropertyValues("extrafun.tasks.shutdown-grace=1h").run(context -> {
            TaskRunner runner = context.getBean(TaskRunner.class);
            var task = runner.withCancel(() -> {
                Signal.spinUntil(runner.asExecutorService()::isShutdown);
                return "finished";
            });

            context.close();

            assertThat(task.fetch()).isEqualTo("finished");
            assertThat(runner.asExecutorService().isTerminated()).isTrue();
        });
    }

    @Test
    void workersGetTheApplicationsClassLoaderWhicheverThreadAsksFirst() {
        application.run(context -> {
            FutureTask<TaskRunner> lookUp = new FutureTask<>(() -> context.getBean(TaskRunner.class));
            Thread stranger = new Thread(lookUp);
            stranger.setContextClassLoader(ClassLoader.getPlatformClassLoader());
            stranger.start();

            assertThat(lookUp.get(30, TimeUnit.SECONDS)
                            .withCancel(() -> Thread.currentThread().getContextClassLoader())
                            .fetch())
                    .isSameAs(context.getClassLoader());
        });
    }

    @Test
    void aDestroyMethodCanBeTheFirstToLookUpAnyHelper() {
        List<Object> found = new ArrayList<>();

        closeWith(application, beans -> HELPERS.forEach(helper -> found.add(beans.getBean(helper))));

        assertThat(found).hasSameSizeAs(HELPERS);
    }

    @Test
    void aDestroyMethodFindsThemUnderLazyInitializationToo() {
        List<Object> found = new ArrayList<>();

        closeWith(
                application.withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor())),
                beans -> HELPERS.forEach(helper -> found.add(beans.getBean(helper))));

        assertThat(found).hasSameSizeAs(HELPERS);
    }

    @Test
    void aDestroyMethodCanStillRunWorkOnce() {
        List<String> answers = new ArrayList<>();

        closeWith(application, beans -> {
            for (String answer : List.of("first", "second")) {
                answers.add(beans.getBean(OnceRunner.class).call("farewell", 1, () -> answer));
            }
        });

        assertThat(answers).containsExactly("first", "first");
    }

    @Test
    void anApplicationThatStoresNothingStartsWithoutTheStoresConfiguration() {
        Applications.runner()
                .withConfiguration(AutoConfigurations.of(OnceAutoConfiguration.class, StateAutoConfiguration.class))
                .run(context ->
                        assertThat(context).hasSingleBean(StateManager.class).doesNotHaveBean(JsonCodec.class));
    }

    @Test
    void aRunnerThatOnlyADestroyMethodAsksForHasShutDownLikeAnyOther() {
        AtomicBoolean terminated = new AtomicBoolean();

        closeWith(
                application,
                beans -> terminated.set(
                        beans.getBean(TaskRunner.class).asExecutorService().isTerminated()));

        assertThat(terminated).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            EXTRAFUN_TASKS_MAXCONCURRENCY        | 0     | extrafun.tasks.max-concurrency   | 1 or more
            EXTRAFUN_ONCE_MAX_KEYS               | 0     | extrafun.once.max-keys           | 1 or more
            EXTRAFUN_STATE_INTERVAL              | 0s    | extrafun.state.interval          | above zero
            EXTRAFUN_STORE_MAXVALUESIZE          | 1TB   | extrafun.store.max-value-size    | 500MB
            EXTRAFUN_STORE_TYPE                  | redis | extrafun.store.type              | data-redis
            EXTRAFUN_OPTIONALS_LOADERS_RATES_TTL | 1s    | extrafun.optionals.loaders.rates | @OptionalLoader
            """)
    void aMistakeInAnEnvironmentVariableFailsTheStartUp(String variable, String value, String key, String remedy) {
        assertMistake(
                with(new SystemEnvironmentPropertySource("systemEnvironment", Map.of(variable, value))), remedy, key);
    }

    @Test
    void soDoesOneInASourceThatCannotListItsKeys() {
        assertMistake(
                with(new PropertySource<>("vault") {
                    @Override
                    public Object getProperty(String name) {
                        return name.equals("extrafun.once.max-keys") ? "0" : null;
                    }
                }),
                "1 or more",
                "extrafun.once.max-keys");
    }

    /** The bean is the application's own, so it is created before ours and destroyed after them. */
    private static void closeWith(
            ApplicationContextRunner application, Consumer<ConfigurableListableBeanFactory> destroyMethod) {
        application
                .withInitializer(context -> ((GenericApplicationContext) context)
                        .registerBean(
                                DisposableBean.class,
                                () -> () -> destroyMethod.accept(context.getBeanFactory()),
                                definition -> definition.setLazyInit(false)))
                .run(context -> assertThat(context).hasNotFailed());
    }

    private ApplicationContextRunner with(PropertySource<?> source) {
        return application.withInitializer(
                context -> context.getEnvironment().getPropertySources().addFirst(source));
    }
}
