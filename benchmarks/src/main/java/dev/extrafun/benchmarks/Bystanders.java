package dev.extrafun.benchmarks;

import dev.extrafun.benchmarks.Turns.Entrant;
import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.task.TaskRunner;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.time.Duration;
import java.util.function.Function;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** What the starter adds to a query, an HTTP call and a transaction. A second plain application shows the noise. */
final class Bystanders {

    @RestController
    static class Ping {
        @GetMapping("/ping")
        String ping() {
            return "pong";
        }
    }

    /** Its presence tells the starter that the application uses limits. */
    static class Limits {
        private final TaskRunner tasks;

        Limits(TaskRunner tasks) {
            this.tasks = tasks;
        }

        ThrowingRunnable<Exception> around(ThrowingRunnable<Exception> work) {
            return () -> tasks.runWithin(Duration.ofSeconds(10), work);
        }
    }

    private Bystanders() {}

    public static void main(String[] args) throws Exception {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start()) {
            String url = postgres.getJdbcUrl("postgres", "postgres");
            Applications applications = new Applications(url, WebApplicationType.NONE);
            try (var server = new Applications(url, WebApplicationType.SERVLET).withoutStarter(Ping.class);
                    var plain = applications.withoutStarter();
                    var plainAgain = applications.withoutStarter();
                    var starter = applications.withStarter(Limits.class)) {
                Limits limits = starter.getBean(Limits.class);
                String ping = "http://127.0.0.1:" + server.getEnvironment().getProperty("local.server.port") + "/ping";
                compare("A query inside a limit", plain, plainAgain, Bystanders::query, limits.around(query(starter)));
                compare(
                        "An HTTP call inside a limit",
                        plain,
                        plainAgain,
                        context -> call(context, ping),
                        limits.around(call(starter, ping)));
                compare("A transaction", plain, plainAgain, Bystanders::transaction, transaction(starter));
            }
        }
    }

    private static void compare(
            String title,
            ApplicationContext plain,
            ApplicationContext plainAgain,
            Function<ApplicationContext, ThrowingRunnable<Exception>> work,
            ThrowingRunnable<Exception> withStarter)
            throws Exception {
        Turns.compare(
                title,
                400,
                50,
                new Entrant("without the starter", work.apply(plain)),
                new Entrant("without it again", work.apply(plainAgain)),
                new Entrant("with it", withStarter));
    }

    private static ThrowingRunnable<Exception> query(ApplicationContext context) {
        JdbcTemplate sql = context.getBean(JdbcTemplate.class);
        return () -> sql.queryForObject("SELECT ?", Integer.class, 1);
    }

    private static ThrowingRunnable<Exception> call(ApplicationContext context, String url) {
        RestClient http = context.getBean(RestClient.Builder.class).build();
        return () -> http.get().uri(url).retrieve().body(String.class);
    }

    private static ThrowingRunnable<Exception> transaction(ApplicationContext context) {
        TransactionTemplate transaction = context.getBean(TransactionTemplate.class);
        JdbcTemplate sql = context.getBean(JdbcTemplate.class);
        return () -> transaction.executeWithoutResult(status -> sql.queryForObject("SELECT ?", Integer.class, 1));
    }
}
