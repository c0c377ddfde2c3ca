package dev.extrafun.spring.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.lifecycle.Cancellable;
import dev.extrafun.state.StateManager;
import dev.extrafun.store.StoreException;
import dev.extrafun.testing.LettuceScripts;
import dev.extrafun.testing.RedisProcess;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TcpProxy;
import dev.extrafun.testing.TestServers;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.data.redis.connection.RedisClusterConfiguration;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

@Tag("server")
class StateOnServersTest {

    /** Changes once more after the first store at shutdown, so that only the last store can save it. */
    static class LateCounter extends Counter implements Cancellable {
        @Override
        public void cancel() {
            increment();
        }
    }

    private final ApplicationContextRunner runner = StateContexts.RUNNER
            .withPropertyValues("extrafun.store.namespace=test-" + UUID.randomUUID())
            .withBean("counter", LateCounter.class);

    @Test
    void onPostgres() {
        SqlServer database = TestServers.postgres();
        survivesAnOutageAndAShutdown(database.address(), proxy -> jdbc(database.through(proxy)));
    }

    @Test
    void onMariadb() {
        SqlServer database = TestServers.mariadb();
        survivesAnOutageAndAShutdown(database.address(), proxy -> jdbc(database.through(proxy)));
    }

    @Test
    void onMysql() {
        SqlServer database = TestServers.mysql();
        survivesAnOutageAndAShutdown(database.address(), proxy -> jdbc(database.through(proxy)));
    }

    @Test
    void onRedis() {
        survivesAnOutageAndAShutdown(TestServers.redis(), proxy -> redis(proxy.address()));
    }

    @Test
    void theLastStoreComesBeforeTheRedisClientStops() {
        redis(TestServers.redis())
                .run(context -> assertThat(context.getBean(StateSchedule.class).getPhase())
                        .isGreaterThan(
                                context.getBean(LettuceConnectionFactory.class).getPhase()));
    }

    @Test
    void closingAPausedContextStoresOnRedisEvenAfterItHasForgottenItsScripts() {
        ApplicationContextRunner onRedis = redis(TestServers.redis());
        onRedis.run(context -> {
            context.getBean(StateManager.class).storeAll();
            StateScheduleTest.pause(context.getSourceApplicationContext());
            try (LettuceScripts admin = new LettuceScripts(TestServers.redis())) {
                admin.commands().scriptFlush();
            }
        });

        onRedis.run(
                context -> assertThat(context.getBean(Counter.class).count()).isEqualTo(1));
    }

    @Test
    void onARedisClusterEachInstanceFindsItsNode(@TempDir Path directory) {
        try (RedisProcess first = clusterNode(directory.resolve("first.conf"));
                RedisProcess second = clusterNode(directory.resolve("second.conf"));
                LettuceScripts one = new LettuceScripts(first.address());
                LettuceScripts other = new LettuceScripts(second.address())) {
            one.commands().clusterAddSlots(IntStream.range(0, 8192).toArray());
            other.commands().clusterAddSlots(IntStream.range(8192, 16384).toArray());
            one.commands()
                    .clusterMeet(
                            second.address().getHostString(), second.address().getPort());
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> Stream.of(one, other)
                            .allMatch(node -> node.commands().clusterInfo().contains("cluster_state:ok")));
            RedisClusterConfiguration cluster = new RedisClusterConfiguration()
                    .clusterNode(
                            first.address().getHostString(), first.address().getPort());

            for (String instance : List.of("pod-0", "pod-2")) {
                ApplicationContextRunner pod = runner.withPropertyValues(
                                "extrafun.store.type=redis",
                                "extrafun.store.namespace=shop",
                                "extrafun.state.instance=" + instance)
                        .withBean(LettuceConnectionFactory.class, () -> new LettuceConnectionFactory(cluster));
                pod.run(context -> assertThat(context).hasNotFailed());
                pod.run(context ->
                        assertThat(context.getBean(Counter.class).count()).isEqualTo(1));
            }
            assertThat(List.of(one, other))
                    .map(node -> node.commands().dbsize())
                    .containsExactly(1L, 1L);
        }
    }

    private static RedisProcess clusterNode(Path configuration) {
        return new RedisProcess(List.of("--cluster-enabled", "yes", "--cluster-config-file", configuration.toString()));
    }

    private void survivesAnOutageAndAShutdown(
            InetSocketAddress server, Function<TcpProxy, ApplicationContextRunner> connect) {
        try (TcpProxy proxy = new TcpProxy(server)) {
            connect.apply(proxy).run(context -> {
                StateManager states = context.getBean(StateManager.class);
                Counter counter = context.getBean(Counter.class);
                storeEventually(states);

                counter.increment();
                proxy.cut();
                assertThatThrownBy(states::storeAll).isInstanceOf(StoreException.class);
                proxy.restore();
                storeEventually(states);

                counter.increment();
                proxy.loseNextAnswer();
                storeEventually(states);
                assertThat(context.getBean(PersistedBeans.class).registry().status())
                        .extracting("conflicts")
                        .containsExactly(0L);
            });

            connect.apply(proxy)
                    .run(context ->
                            assertThat(context.getBean(Counter.class).count()).isEqualTo(3));
        }
    }

    private static void storeEventually(StateManager states) {
        await().atMost(Duration.ofSeconds(60))
                .ignoreException(StoreException.class)
                .untilAsserted(states::storeAll);
    }

    private ApplicationContextRunner jdbc(SqlServer database) {
        return runner.withPropertyValues("extrafun.store.type=jdbc", "extrafun.store.jdbc.initialize-schema=always")
                .withBean(HikariDataSource.class, () -> {
                    HikariDataSource pool = database.pool(1);
                    pool.setConnectionTimeout(3000);
                    return pool;
                });
    }

    private ApplicationContextRunner redis(InetSocketAddress server) {
        return runner.withPropertyValues("extrafun.store.type=redis")
                .withBean(
                        LettuceConnectionFactory.class,
                        () -> new LettuceConnectionFactory(
                                new RedisStandaloneConfiguration(server.getHostString(), server.getPort()),
                                LettuceClientConfiguration.builder()
                                        .commandTimeout(Duration.ofSeconds(3))
                                        .build()));
    }
}
