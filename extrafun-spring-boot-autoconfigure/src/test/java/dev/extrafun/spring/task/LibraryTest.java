package dev.extrafun.spring.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.spring.task.Library.Book;
import dev.extrafun.spring.task.Library.Books;
import dev.extrafun.spring.task.Library.Catalogue;
import dev.extrafun.spring.task.Library.Desk;
import dev.extrafun.spring.task.Library.Locker;
import dev.extrafun.spring.task.Library.Reader;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import dev.extrafun.testing.TestServers;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Repositories, pool metrics and requests on Boot's defaults, with virtual threads where the JDK has them. */
@Tag("server")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LibraryTest {

    private final HttpClient client = HttpClient.newHttpClient();
    private ConfigurableApplicationContext context;
    private TaskRunner tasks;
    private Reader reader;
    private Locker locker;

    @BeforeAll
    void open() {
        String unwanted = ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.matches(".*(Security|UserDetails|Redis).*"))
                .collect(Collectors.joining(","));
        context = new SpringApplicationBuilder(Library.class)
                .properties(
                        "spring.autoconfigure.exclude=" + unwanted,
                        "spring.datasource.url="
                                + TestServers.postgres().newDatabase().url(),
                        "spring.datasource.hikari.connection-init-sql=SET statement_timeout = '20s'",
                        "spring.threads.virtual.enabled=true",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "extrafun.strict=true",
                        "extrafun.tasks.limits.Books.findAll=1m")
                .run();
        context.getBean(JdbcTemplate.class)
                .execute("CREATE TABLE book (id INT PRIMARY KEY, title TEXT); INSERT INTO book VALUES (1, 'Emma')");
        tasks = context.getBean(TaskRunner.class);
        reader = context.getBean(Reader.class);
        locker = context.getBean(Locker.class);
        // Hibernate's first query loads enough classes to use up a limit.
        assertThat(context.getBean(Catalogue.class).browse()).isOne();
    }

    @BeforeEach
    void forgetEvents() {
        Locker.EVENTS.clear();
    }

    @AfterAll
    void close() {
        context.close();
    }

    @Test
    void aLimitOnARepositoryOrItsMethodCancelsTheQuery() {
        assertThatThrownBy(context.getBean(Books.class)::search)
                .isInstanceOf(DeadlineExceededException.class)
                .hasMessageContaining("Books.search");
        assertThatThrownBy(context.getBean(Catalogue.class)::search)
                .isInstanceOf(DeadlineExceededException.class)
                .hasStackTraceContaining("canceling statement");

        assertThat(context.getBean(MeterRegistry.class)
                        .get("extrafun.tasks.calls")
                        .tags("name", "Catalogue.search", "outcome", "expired")
                        .timer()
                        .count())
                .isOne();
    }

    @Test
    void anInheritedMethodIsLimitedTooAndItsChangeIsRolledBack() throws Exception {
        Books books = context.getBean(Books.class);
        try (Connection other = context.getBean(HikariDataSource.class).getConnection();
                Statement statement = other.createStatement()) {
            other.setAutoCommit(false);
            statement.execute("SELECT * FROM book FOR UPDATE");

            assertThatThrownBy(() -> books.save(new Book(1, "Persuasion")))
                    .isInstanceOf(DeadlineExceededException.class);
        }

        assertThat(books.findAll()).extracting(book -> book.title).containsExactly("Emma");
    }

    @Test
    void bootStillMeasuresThePool() throws Exception {
        MeterRegistry meters = context.getBean(MeterRegistry.class);
        try (Connection held = context.getBean(HikariDataSource.class).getConnection()) {
            assertThat(meters.get("jdbc.connections.active").gauge().value()).isOne();
            assertThat(meters.find("hikaricp.connections.active").gauge()).isNotNull();
        }
    }

    private String inRequestOf(String name, Callable<?> handler) throws Exception {
        context.getBean(Desk.class).handler = handler;
        URI uri = URI.create(
                "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + "/?page=7");
        HttpRequest request = HttpRequest.newBuilder(uri)
                .headers("X-Reader", name, "Accept-Language", "fr-CH")
                .timeout(Signal.PATIENCE)
                .build();
        return client.send(request, HttpResponse.BodyHandlers.ofString()).body();
    }

    /** Starts a task in Ada's request, and runs its body in the middle of the next request, which is Bob's. */
    private <T> CancellableTask<T> afterItsRequest(Runnable duringTheRequest, Callable<T> body) throws Exception {
        Signal nextRequest = new Signal();
        AtomicReference<CancellableTask<T>> task = new AtomicReference<>();
        Signal ended = new Signal();
        inRequestOf("Ada", () -> {
            duringTheRequest.run();
            task.set(tasks.withCancel(() -> {
                nextRequest.await();
                return body.call();
            }));
            RequestContextHolder.currentRequestAttributes().registerDestructionCallback("test", ended::fire, 0);
            return "";
        });
        ended.await();
        inRequestOf("Bob", () -> {
            reader.rename("Robert");
            nextRequest.fire();
            return task.get().awaitStopped(Signal.PATIENCE);
        });
        return task.get();
    }

    private static HttpServletRequest currentRequest() {
        return ((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes()).getRequest();
    }

    @Test
    void aTaskSharesTheLocaleAndTheBeansOfItsRequest() throws Exception {
        String answer = inRequestOf("Ada", () -> {
            Object locale = tasks.withCancel(() -> {
                        tasks.runWithCancel(() -> reader.rename(reader.name() + " L."))
                                .await();
                        locker.open();
                        return LocaleContextHolder.getLocale();
                    })
                    .fetch();
            return locale + ", " + reader.name() + ", " + Locker.EVENTS;
        });

        assertThat(answer).isEqualTo("fr_CH, Ada L., [opened]");
        Signal.spinUntil(() -> Locker.EVENTS.equals(List.of("opened", "emptied")));
        assertThat(tasks.withCancel(RequestContextHolder::getRequestAttributes).fetch())
                .isNull();
        assertThat(tasks.withCancel(LocaleContextHolder::getLocaleContext).fetch())
                .isNull();
    }

    @Test
    void aTaskThatOutlivesItsRequestStillSeesThatRequestAndNoOther() throws Exception {
        var task = afterItsRequest(
                () -> reader.rename("Ada L."),
                () -> String.join(
                        ", ",
                        reader.name(),
                        currentRequest().getHeader("x-reader"),
                        currentRequest().getIntHeader("absent") + " "
                                + currentRequest().getDateHeader("absent"),
                        currentRequest().getParameter("page"),
                        currentRequest().getMethod(),
                        LocaleContextHolder.getLocale().toString()));

        assertThat(task.fetch()).isEqualTo("Ada L., Ada, -1 -1, 7, GET, fr_CH");
    }

    @Test
    void aBeanThatItIsTheFirstToNeedEndsWithTheTask() throws Exception {
        var task = afterItsRequest(() -> {}, () -> {
            locker.open();
            return reader.name();
        });

        assertThat(task.fetch()).isEqualTo("Ada");
        assertThat(Locker.EVENTS).containsExactly("opened", "emptied");
    }

    @Test
    void whatEndedWithTheRequestIsRefusedWithTheReason() throws Exception {
        var destroyed = afterItsRequest(locker::open, () -> {
            locker.open();
            return null;
        });
        var body = afterItsRequest(() -> {}, () -> currentRequest().getInputStream());

        assertThatThrownBy(destroyed::await).rootCause().hasMessageContainingAll("outlived the request", "destroyed");
        assertThatThrownBy(body::await).rootCause().hasMessageContainingAll("outlived the request", "getInputStream");
        assertThat(Locker.EVENTS).containsExactly("opened", "emptied");
    }
}
