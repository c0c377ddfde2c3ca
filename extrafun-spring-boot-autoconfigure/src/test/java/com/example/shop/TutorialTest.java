package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Takes the settings, the schema and the requests from the tutorial's text. */
class TutorialTest {

    /** What the tests' class path has beyond the tutorial's, by the names in Boot 3.5 and in Boot 4. */
    private static final String NOT_IN_THE_TUTORIAL = String.join(
            ",",
            "org.springframework.boot.autoconfigure.security.servlet.SecurityAutoConfiguration",
            "org.springframework.boot.actuate.autoconfigure.security.servlet.ManagementWebSecurityAutoConfiguration",
            "org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration",
            "org.springframework.boot.autoconfigure.data.redis.RedisAutoConfiguration",
            "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration",
            "org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration");

    private final HttpClient client = HttpClient.newHttpClient();

    @TempDir
    Path folder;

    @Test
    void aRetriedPaymentIsTakenOnce() throws Exception {
        List<String> commands = find(tutorial(), "(?m)^(curl .*)");
        String pay = commands.get(0);
        String receipt;
        try (ConfigurableApplicationContext shop = start()) {
            assertThat(send(pay, shop).statusCode()).isEqualTo(504);
            assertThat(send(commands.get(1), shop).body()).isEqualTo("[]");

            HttpResponse<String> paid = send(pay, shop);
            receipt = paid.body();
            assertThat(paid.statusCode()).isEqualTo(201);
            assertReplayed(send(pay, shop), receipt);
        }
        try (ConfigurableApplicationContext shop = start()) {
            assertReplayed(send(pay, shop), receipt);
            assertThat(send(commands.get(1), shop).body()).isEqualTo("[" + receipt + "]");
            assertThat(send(commands.get(2), shop).statusCode()).isEqualTo(422);
            assertThat(send(commands.get(3), shop).statusCode()).isEqualTo(400);
        }
    }

    private static void assertReplayed(HttpResponse<String> response, String receipt) {
        assertThat(response.statusCode()).isEqualTo(201);
        assertThat(response.headers().firstValue("Idempotent-Replayed")).contains("true");
        assertThat(response.body()).isEqualTo(receipt);
    }

    private ConfigurableApplicationContext start() throws IOException {
        String settings = block("yaml").replace("./data", folder.toString().replace('\\', '/'));
        Path yaml = Files.writeString(folder.resolve("application.yaml"), settings);
        Path schema = Files.writeString(folder.resolve("schema.sql"), block("sql"));
        return SpringApplication.run(
                ShopApplication.class,
                "--spring.config.location=" + yaml.toUri(),
                "--spring.sql.init.schema-locations=" + schema.toUri(),
                "--spring.autoconfigure.exclude=" + NOT_IN_THE_TUTORIAL,
                "--spring.data.jpa.repositories.enabled=false",
                "--server.address=127.0.0.1",
                "--server.port=0");
    }

    private HttpResponse<String> send(String curl, ConfigurableApplicationContext shop) throws Exception {
        String port = shop.getEnvironment().getProperty("local.server.port");
        String path = find(curl, "localhost:8080(\\S+)").get(0);
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .timeout(Duration.ofSeconds(50));
        find(curl, "-H '(.*?)'").forEach(header -> request.headers(header.split(": ", 2)));
        find(curl, "-d '(.*?)'").forEach(body -> request.POST(BodyPublishers.ofString(body)));
        return client.send(request.build(), BodyHandlers.ofString());
    }

    private static String block(String language) throws IOException {
        return find(tutorial(), "(?s)```" + language + "\\R(.*?)```").get(0);
    }

    private static String tutorial() throws IOException {
        return Files.readString(Path.of("../docs/tutorial.md"));
    }

    private static List<String> find(String text, String regex) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
