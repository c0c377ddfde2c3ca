package dev.extrafun.spring.state;

import static dev.extrafun.spring.state.StateContexts.stored;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.lifecycle.Initializable;
import dev.extrafun.spring.support.ConfigurationException;
import dev.extrafun.spring.support.StatusSection;
import dev.extrafun.state.OnConflict;
import dev.extrafun.state.Persisted;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.StateManager;
import dev.extrafun.state.StateRegistry;
import dev.extrafun.state.Storable;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.Store;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.task.WithTimeout;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.annotation.PostConstruct;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;

@ExtendWith(OutputCaptureExtension.class)
class StateAutoConfigurationTest {

    private final Store store = new MemoryStore();
    private final ApplicationContextRunner runner = StateContexts.on(store);
    private final ApplicationContextRunner withCounter = runner.withBean("counter", Counter.class);

    @Persisted(name = "visits", version = 2)
    static class Visits extends Counter {}

    @Persisted(name = "manufactured")
    static class Rival extends Counter {}

    @Persisted
    static class Stateless {}

    static class Box<T> implements Storable<T>, Restorable<T> {
        T value;

        Box(T value) {
            this.value = value;
        }

        @Override
        public T store() {
            return value;
        }

        @Override
        public void restore(T state) {
            value = state;
        }
    }

    @Test
    void anApplicationWithoutStateGetsNoStoreFileOrThread(@TempDir Path directory) {
        StateContexts.RUNNER
                .withPropertyValues("extrafun.store.file.directory=" + directory.resolve("data"))
                .run(context -> {
                    context.getBean(StateManager.class).storeAll();
                    assertThat(context.getBeanFactory().containsSingleton("extrafunStore"))
                            .isFalse();
                    assertThat(StateContexts.stateThreads()).isEmpty();
                });

        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void stateSurvivesARestartOnFilesByDefault(@TempDir Path directory) {
        ApplicationContextRunner onFiles = StateContexts.RUNNER
                .withPropertyValues("extrafun.store.file.directory=" + directory, "extrafun.state.instance=pod-0")
                .withBean("counter", Counter.class);

        onFiles.run(context -> context.getBean(Counter.class).increment());

        onFiles.run(
                context -> assertThat(context.getBean(Counter.class).count()).isEqualTo(1));
        assertThat(directory.resolve("application/state/pod-0/counter/current.json"))
                .exists();
    }

    static class Observed extends Counter implements Initializable {
        final List<String> events = new ArrayList<>();

        @PostConstruct
        void postConstruct() {
            events.add("post-construct " + count());
        }

        @Override
        public void init() {
            events.add("init " + count());
        }
    }

    static class Receiver {
        Receiver(Observed observed) {
            observed.events.add("received " + observed.count());
        }
    }

    @Test
    void aBeanIsRestoredAfterPostConstructAndBeforeAnotherReceivesIt() {
        withCounter.run(context -> context.getBean(Counter.class).increment());

        runner.withBean(Receiver.class)
                .withBean("counter", Observed.class)
                .run(context -> assertThat(context.getBean(Observed.class).events)
                        .containsExactly("post-construct 0", "init 1", "received 1"));
    }

    static class Declarations {
        @Bean
        Visits annotatedClass() {
            return new Visits();
        }

        @Bean
        @Persisted(name = "other")
        Visits annotatedMethod() {
            return new Visits();
        }

        @Bean
        Object sameObjectAgain(Visits annotatedClass) {
            return annotatedClass;
        }

        @Bean
        Box<List<LocalDate>> days() {
            return new Box<>(List.of());
        }

        @Bean
        FactoryBean<Counter> manufactured() {
            return new FactoryBean<>() {
                @Override
                public Counter getObject() {
                    return new Counter();
                }

                @Override
                public Class<?> getObjectType() {
                    return Counter.class;
                }
            };
        }

        @Bean
        @Scope("prototype")
        Counter prototype() {
            return new Counter();
        }

        @Bean
        @Scope(value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS)
        Counter scoped() {
            return new Counter();
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void namesVersionsAndTypesComeFromTheClassOrTheBeanMethodAndOnlySingletonsCount() {
        ApplicationContextRunner declared = runner.withUserConfiguration(Declarations.class);
        declared.run(context -> {
            context.getBean(Box.class).value = List.of(LocalDate.EPOCH);
            context.getBeansOfType(Counter.class).values().forEach(Counter::increment);
            assertThat(context.getBean(PersistedBeans.class).registry().status())
                    .map(state -> state.name() + " " + state.version())
                    .containsExactly("days 1", "manufactured 1", "other 1", "visits 2");
        });

        declared.run(context -> assertThat(context.getBean(Box.class).value).isEqualTo(List.of(LocalDate.EPOCH)));
    }

    static class Advised extends Counter {
        @Override
        @WithTimeout("1ns")
        public Long store() {
            return super.store();
        }
    }

    @Test
    void adviceOnABeanDoesNotApplyToOurCalls() {
        runner.withBean("counter", Advised.class).run(context -> {
            assertThat(AopUtils.isAopProxy(context.getBean("counter"))).isTrue();
            context.getBean(Counter.class).increment();
        });

        assertThat(stored(store, "counter")).isEqualTo("1");
    }

    @Test
    void aBeanThatIsAlreadyAProxyIsReachedWithoutItsAdvice() {
        ProxyFactory guarded = new ProxyFactory(new Counter());
        guarded.addAdvice((MethodInterceptor) call -> {
            throw new SecurityException("Nobody is signed in");
        });

        runner.withBean("counter", Storable.class, () -> (Storable<?>) guarded.getProxy())
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(stored(store, "counter")).isEqualTo("0");
    }

    @Test
    void duplicateNamesFailAtStartUpEvenForALazyBean() {
        runner.withBean("first", Visits.class)
                .withBean("second", Visits.class, Visits::new, definition -> definition.setLazyInit(true))
                .run(context -> assertThat(context)
                        .getFailure()
                        .isInstanceOf(ConfigurationException.class)
                        .hasMessageContainingAll("'first'", "'second'", "'visits'", "@Persisted(name"));
    }

    @Test
    void theAnnotationNeedsASingletonWithState() {
        runner.withBean("stateless", Stateless.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("'stateless'", "neither Storable nor Restorable"));
        runner.withBean("many", Visits.class, Visits::new, definition -> definition.setScope("prototype"))
                .run(context -> assertThat(context).getFailure().hasMessageContainingAll("'many'", "not a singleton"));
    }

    @ParameterizedTest
    @CsvSource({
        "interval=0s, extrafun.state.interval",
        "interval=soon, extrafun.state.interval",
        "instance=, extrafun.state.instance",
        "instance=${NO_SUCH_VARIABLE}, extrafun.state.instance",
        "on-conflict=merge, extrafun.state.on-conflict",
        "intervall=1s, extrafun.state.intervall"
    })
    void aBadPropertyFailsAtStartUp(String property, String named) {
        runner.withPropertyValues("extrafun.state." + property)
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining(named));
    }

    @Test
    void anUnusableSnapshotFailsStartUpUnderLazyInitializationAndNothingIsStored() {
        runner.withBean(Visits.class)
                .run(context -> context.getBean(Visits.class).increment());

        withCounter
                .withBean("visits", Counter.class)
                .withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
                .run(context -> {
                    FailureAnalysis analysis = new StateFailureAnalyzer().analyze(context.getStartupFailure());
                    assertThat(analysis.getDescription()).contains("'visits'", "version 2");
                    assertThat(analysis.getAction()).contains("Run the newer application");
                });

        assertThat(stored(store, "visits")).isEqualTo("1");
        assertThat(stored(store, "counter")).isNull();
    }

    @Test
    void aRenamedBeanIsWarnedOf(CapturedOutput output) {
        withCounter.run(context -> {});
        withCounter.withBean("added", Counter.class).run(context -> {});
        runner.withBean("counter", Counter.class, Counter::new, definition -> definition.setLazyInit(true))
                .withBean("added", Counter.class)
                .withBean("third", Counter.class)
                .run(context -> {});
        assertThat(output).doesNotContain("renamed");

        runner.withBean("renamed", Counter.class).run(context -> {});
        assertThat(output).contains("The beans [renamed] found no snapshot", "[added, counter, third]");
    }

    @Test
    void aBeanThatPostProcessorsNeverSawIsWarnedOf(CapturedOutput output) {
        runner.withUserConfiguration(Declarations.class).run(context -> context.getBean("manufactured"));
        assertThat(output).doesNotContain("neither restored nor stored");

        withCounter
                .withInitializer(context -> {
                    context.getBeanFactory().registerSingleton("finished", new Counter());
                    context.addBeanFactoryPostProcessor(beans -> beans.getBean("counter"));
                })
                .run(context -> assertThat(output)
                        .contains("'finished' is neither restored nor stored", "'counter' is neither restored nor"));
    }

    @Test
    void aFactoryBeansProductClaimsItsNameBeforeItIsMade() {
        runner.withUserConfiguration(Declarations.class)
                .withBean("rival", Rival.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("'rival'", "same state name 'manufactured'"));
    }

    @Test
    void overwritingIsAProperty() {
        withCounter.withPropertyValues("extrafun.state.on-conflict=overwrite").run(context -> {
            withCounter.run(other -> {});
            context.getBean(Counter.class).increment();
        });

        assertThat(stored(store, "counter")).isEqualTo("1");
        assertThat(store.snapshots().kept(new SnapshotId("default", "counter"))).hasSize(1);
    }

    @Test
    void backsOffWhenSwitchedOffOrForTheApplicationsOwnManager() {
        withCounter
                .withPropertyValues("extrafun.state.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean(StateManager.class));
        StateManager own = new StateRegistry(store::snapshots, JsonCodec.create(100), "own", OnConflict.FAIL);
        withCounter
                .withBean(StateManager.class, () -> own)
                .run(context -> assertThat(context).getBean(StateManager.class).isSameAs(own));

        assertThat(stored(store, "counter")).isNull();
    }

    @Test
    void worksWithoutMicrometer() {
        withCounter
                .withClassLoader(new FilteredClassLoader("io.micrometer"))
                .run(context -> assertThat(context).doesNotHaveBean("extrafunStateMetrics"));

        assertThat(stored(store, "counter")).isEqualTo("0");
    }

    @Test
    void metersAndTheEndpointFollowEachStateWithoutShowingIt() {
        runner.withBean("counter", Counter.class, Counter::new, definition -> definition.setLazyInit(true))
                .run(context -> {
                    MockClock clock = new MockClock();
                    SimpleMeterRegistry meters = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);
                    context.getBean(StateMetrics.class).bindTo(meters);
                    context.getBean(Counter.class).increment();
                    assertThat(meters.get("extrafun.state.age").timeGauge().value())
                            .isNaN();

                    context.getBean(StateManager.class).storeAll();
                    context.getBean(StateManager.class).storeAll();
                    withCounter.run(other -> other.getBean(Counter.class).increment());
                    assertThatThrownBy(context.getBean(StateManager.class)::storeAll)
                            .hasMessageContaining("Another writer");

                    Instant storedAt = context.getBean(PersistedBeans.class)
                            .registry()
                            .status()
                            .get(0)
                            .storedAt();
                    clock.add(Duration.ofMillis(storedAt.toEpochMilli() + 5000 - clock.wallTime()));
                    assertThat(meters.get("extrafun.state.age").timeGauge().value(TimeUnit.SECONDS))
                            .isEqualTo(5);
                    assertThat(List.of("stores", "failures", "conflicts"))
                            .map(meter -> meters.get("extrafun.state." + meter)
                                    .tag("name", "counter")
                                    .functionCounter()
                                    .count())
                            .containsExactly(2.0, 1.0, 1.0);
                    StatusSection section = context.getBean("extrafunSnapshotsSection", StatusSection.class);
                    assertThat(section.name()).isEqualTo("snapshots");
                    assertThat(section.content().get())
                            .hasToString("[{name=counter, version=1, revision=2, storedAt=" + storedAt
                                    + ", stores=2, failures=1, conflicts=1}]");
                });
    }
}
