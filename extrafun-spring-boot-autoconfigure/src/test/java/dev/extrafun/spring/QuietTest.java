package dev.extrafun.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.turbo.MarkerFilter;
import ch.qos.logback.core.read.ListAppender;
import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.slf4j.MarkerFactory;
import org.springframework.util.ClassUtils;

class QuietTest {

    private final Logger log = (Logger) LoggerFactory.getLogger(QuietTest.class);
    private final ListAppender<ILoggingEvent> appender = new ListAppender<>();

    @BeforeEach
    void listen() {
        appender.start();
        log.addAppender(appender);
        log.setLevel(Level.TRACE);
    }

    @AfterEach
    void stopListening() {
        log.detachAppender(appender);
        log.getLoggerContext().resetTurboFilterList();
    }

    private void logAtEachLevel(String place) {
        log.debug("{} debug", place);
        log.atInfo().log("{} info", place);
        log.warn("{} warn", place);
        log.error("{} error", place);
    }

    private List<String> logged() {
        return appender.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
    }

    @Test
    void theExampleInTheDocsRuns() {
        Quiet.noInfo(() -> {
            log.info("dropped");
            log.warn("logged");
        });

        assertThat(logged()).containsExactly("logged");
    }

    @Test
    void scopesNestAndTheQuieterWins() {
        Quiet.noInfo(() -> {
            Quiet.noWarn(() -> Quiet.noInfo(() -> logAtEachLevel("inner")));
            logAtEachLevel("outer");
        });
        log.debug("after");
        assertThat(logged()).containsExactly("inner error", "outer warn", "outer error", "after");
    }

    @Test
    void otherThreadsKeepLogging() throws Exception {
        Quiet.noWarn(() -> CompletableFuture.runAsync(() -> log.info("other"), task -> new Thread(task).start())
                .get(60, TimeUnit.SECONDS));
        assertThat(logged()).containsExactly("other");
    }

    @Test
    void resultsAndFailuresPassThroughAndEndTheScope() {
        boolean enabled = Quiet.noInfo(() -> log.isInfoEnabled());
        ThrowingRunnable<IOException> failing = () -> {
            throw new IOException();
        };
        assertThatThrownBy(() -> Quiet.noWarn(failing)).isInstanceOf(IOException.class);
        assertThat(enabled).isFalse();
        assertThat(log.isInfoEnabled()).isTrue();
    }

    @Test
    void worksAfterLogbackIsConfiguredAgainAndBeforeOtherFilters() {
        Quiet.noInfo(() -> log.info("dropped"));
        log.getLoggerContext().resetTurboFilterList();
        MarkerFilter accepting = new MarkerFilter();
        accepting.setMarker("always");
        accepting.setOnMatch("ACCEPT");
        accepting.start();
        log.getLoggerContext().addTurboFilter(accepting);

        Quiet.noInfo(() -> log.info(MarkerFactory.getMarker("always"), "dropped"));
        Quiet.noInfo(() -> log.info("dropped"));

        assertThat(logged()).isEmpty();
        assertThat(log.getLoggerContext().getTurboFilterList()).hasSize(2);
    }

    @Test
    void theBodyRunsWithoutLogbackOrSlf4j() throws Exception {
        URL[] jars = Stream.of(Quiet.class, ThrowingSupplier.class, ClassUtils.class, LogFactory.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())) {
            Thread.currentThread().setContextClassLoader(loader);
            Class<?> supplier = loader.loadClass(ThrowingSupplier.class.getName());
            Object body = Proxy.newProxyInstance(loader, new Class<?>[] {supplier}, (proxy, method, arguments) -> 42);
            assertThat(loader.loadClass(Quiet.class.getName())
                            .getMethod("noInfo", supplier)
                            .invoke(null, body))
                    .isEqualTo(42);
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
