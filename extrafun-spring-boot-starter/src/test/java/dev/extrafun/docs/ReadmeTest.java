package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.spring.task.TaskAutoConfiguration;
import dev.extrafun.task.TaskRunner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Import;
import org.springframework.util.ClassUtils;

class ReadmeTest {

    private final List<String> charged = new ArrayList<>();
    private final Gateway gateway = (orderId, cents) -> {
        charged.add(orderId);
        return new Receipt(orderId, cents);
    };

    @TempDir
    Path directory;

    @Test
    void theServiceChargesOnceAcrossARestart() {
        chargeInTwoRuns(Shop.class);

        assertThat(charged).containsExactly("order-1");
    }

    @Test
    void aTestSliceCanImportWhatItNeeds() {
        chargeInTwoRuns(Slice.class);

        assertThat(charged).containsExactly("order-1");
    }

    @Test
    void theStarterAloneChangesNothing() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();

        new ApplicationContextRunner()
                .withUserConfiguration(Empty.class)
                .withPropertyValues("extrafun.store.file.directory=" + directory)
                .run(context -> {
                    assertThat(context).hasSingleBean(TaskRunner.class).hasSingleBean(OnceRunner.class);
                    assertThat(context.getBean(Executor.class)).isSameAs(context.getBean("applicationTaskExecutor"));
                    assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(before);
                    assertThat(ClassUtils.isPresent("org.aspectj.weaver.Advice", null))
                            .isFalse();
                    assertThat(ClassUtils.isPresent("com.github.benmanes.caffeine.cache.Caffeine", null))
                            .isFalse();
                });

        assertThat(directory).isEmptyDirectory();
    }

    private void chargeInTwoRuns(Class<?> application) {
        for (int run = 0; run < 2; run++) {
            new ApplicationContextRunner()
                    .withUserConfiguration(application)
                    .withBean(Gateway.class, () -> gateway)
                    .withPropertyValues(Page.of("README.md").settings())
                    .withPropertyValues("extrafun.store.file.directory=" + directory)
                    .run(context -> assertThat(context.getBean(Checkout.class).charge("order-1", 1000))
                            .isEqualTo(new Receipt("order-1", 1000)));
        }
    }

    @EnableAutoConfiguration
    static class Empty {}

    @ImportAutoConfiguration({TaskAutoConfiguration.class, OnceAutoConfiguration.class, StoreAutoConfiguration.class})
    @Import(Checkout.class)
    static class Slice {}
}
