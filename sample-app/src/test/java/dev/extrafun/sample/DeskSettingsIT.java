package dev.extrafun.sample;

import static dev.extrafun.sample.DeskProcess.NO_PERIODIC_STORE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.sample.DeskClient.Reply;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class DeskSettingsIT {

    @TempDir
    Path directory;

    @Test
    void worksWithAotProcessing() {
        assertThat(useEveryFeatureAcrossARestart("-Dspring.aot.enabled=true"))
                .contains("Starting AOT-processed OrderDeskApplication");
    }

    @Test
    void worksWithLazyInitialization() {
        useEveryFeatureAcrossARestart("--spring.main.lazy-initialization=true");
    }

    @Test
    @Tag("server")
    void worksOnPostgres() {
        SqlServer database = TestServers.postgres().newDatabase();

        useEveryFeatureAcrossARestart("--spring.profiles.active=postgres", "--spring.datasource.url=" + database.url());

        assertThat(directory).isEmptyDirectory();
    }

    @Test
    @Tag("server")
    void worksOnRedis() {
        InetSocketAddress redis = TestServers.redis();

        useEveryFeatureAcrossARestart(
                "--spring.profiles.active=redis",
                "--spring.data.redis.host=" + redis.getHostString(),
                "--spring.data.redis.port=" + redis.getPort());

        assertThat(directory).isEmptyDirectory();
    }

    /** Returns the log of the first run. */
    private String useEveryFeatureAcrossARestart(String... more) {
        String[] options =
                Stream.concat(Stream.of(NO_PERIODIC_STORE), Stream.of(more)).toArray(String[]::new);
        Reply receipt;
        Reply order;
        String log;
        try (var desk = new DeskProcess(directory, options)) {
            assertThat(desk.client.get("/quotes?deadlineMillis=1").status()).isEqualTo(504);
            assertThat(desk.client.get("/rates").body().at("/perEuro/JPY").intValue())
                    .isEqualTo(165);
            receipt = desk.client.pay("key", "10");
            assertThat(receipt.status()).isEqualTo(200);
            order = desk.client.order("key", 5);
            assertThat(order.status()).isEqualTo(201);
            desk.terminate();
            log = String.join("\n", desk.process.output());
            assertThat(log).doesNotContain(" WARN ", " ERROR ");
        }
        try (var desk = new DeskProcess(directory, options)) {
            assertThat(desk.client.pay("key", "10")).isEqualTo(receipt);
            assertThat(desk.client.pay("key", "11").status()).isEqualTo(422);
            assertThat(desk.client.order("key", 5)).isEqualTo(order);
            assertThat(desk.client.counter("starts")).isEqualTo(2);
            assertThat(desk.client.counter("charges")).isEqualTo(1);
        }
        return log;
    }
}
