package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.testing.TcpProxy;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a durable operation promises on a store that is reached over the network. */
@Tag("server")
abstract class ServerOperationContract extends DurableOperationContract {

    private static Backend shared;

    abstract InetSocketAddress server();

    abstract String locationAt(InetSocketAddress address);

    int roundTripsOfAClaim(boolean takesOver) {
        return 1;
    }

    @Override
    final Store store() {
        if (shared == null) {
            shared = Backend.open(locationAt(server()));
        }
        return shared.store();
    }

    @AfterAll
    static void disconnect() throws Exception {
        if (shared != null) {
            shared.close();
            shared = null;
        }
    }

    @Test
    void aFirstCallTakesAClaimAndOneMoreRoundTripAndARepeatOne() throws Exception {
        try (TcpProxy proxy = new TcpProxy(server());
                Backend remote = open(proxy)) {
            OnceRunner counting = newRunner(settings -> settings.store(remote::store));
            OnceOperation<String> lasting = define(counting.operation(name));
            OnceOperation<String> hourly =
                    define(counting.operation(name + "-hourly").ttl(Duration.ofHours(1)));
            OnceOperation<String> brief =
                    define(counting.operation(name + "-brief").ttl(Duration.ofMillis(1)));

            // The median, because a pool tests a connection that has been idle, and a driver prepares statements once.
            for (OnceOperation<String> counted : List.of(lasting, hourly)) {
                assertThat(medianRoundTrips(proxy, counted)).isEqualTo(roundTripsOfAClaim(false) + 1);
                assertThat(medianRoundTrips(proxy, counted)).isEqualTo(1);
            }
            medianRoundTrips(proxy, brief);
            assertThat(medianRoundTrips(proxy, brief)).as("on expired keys").isEqualTo(roundTripsOfAClaim(true) + 1);
        }
    }

    @Test
    void whileTheStoreIsDownNothingRunsAndAfterwardsAllRecovers() throws Exception {
        try (TcpProxy proxy = new TcpProxy(server());
                Backend remote = open(proxy)) {
            OnceOperation<String> cutOff = newOperation(settings -> settings.store(remote::store));
            eventually(() -> cutOff.call("before", () -> "before"));

            proxy.cut();
            assertThatThrownBy(() -> cutOff.call("secret", this::work))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("cannot claim a key")
                    .hasMessageNotContaining("secret");
            assertThatThrownBy(() -> cutOff.call("before", this::work)).isInstanceOf(StoreException.class);
            assertThat(runs).hasValue(0);
            proxy.restore();

            assertThat(eventually(() -> cutOff.call("secret", this::work))).isEqualTo("run 1");
            assertThat(eventually(() -> cutOff.call("before", this::work))).isEqualTo("before");
        }
    }

    @Test
    void aResultThatMeetsAnOutageIsRecordedWhenTheStoreIsBack() throws Exception {
        try (TcpProxy proxy = new TcpProxy(server());
                Backend remote = open(proxy)) {
            OnceOperation<String> cutOff = newOperation(settings -> settings.store(remote::store));
            eventually(() -> cutOff.call("connect", () -> ""));

            assertThatThrownBy(() -> cutOff.call("key", () -> {
                        proxy.cut();
                        return work();
                    }))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("has run, but its result is not recorded yet");
            assertThatThrownBy(() -> cutOff.call("key", this::work)).isInstanceOf(StoreException.class);
            proxy.restore();

            assertThat(once.call("key", this::work)).isEqualTo("run 1");
        }
    }

    @Test
    void aCompletionWhoseAnswerIsLostStillCounts() throws Exception {
        try (TcpProxy proxy = new TcpProxy(server());
                Backend remote = open(proxy)) {
            OnceOperation<String> unlucky = newOperation(settings -> settings.store(remote::store));

            String result = eventually(() -> unlucky.call("key", () -> {
                proxy.loseNextAnswer();
                return work();
            }));

            assertThat(result).isEqualTo("run 1");
        }
    }

    final void assertARefusedResultNamesTheLimitAndDoesNotRunAgain(int size, String limit) {
        assertThatThrownBy(() -> once.call("key", () -> work() + "x".repeat(size)))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining(limit);

        assertThatThrownBy(() -> newOperation(settings -> settings).call("key", this::work))
                .hasMessageContaining("has already run");
    }

    private Backend open(TcpProxy proxy) {
        Backend backend = Backend.open(locationAt(proxy.address()));
        if (backend.connections() instanceof HikariDataSource pool) {
            pool.setConnectionTimeout(1000);
        }
        return backend;
    }

    private long medianRoundTrips(TcpProxy proxy, OnceOperation<String> counted) {
        return IntStream.range(0, 21)
                .mapToLong(key -> {
                    long before = proxy.roundTrips();
                    counted.call(key, 10, this::work);
                    return proxy.roundTrips() - before;
                })
                .sorted()
                .toArray()[10];
    }

    private static String eventually(Callable<String> call) {
        return await().atMost(Callers.PATIENCE)
                .ignoreException(StoreException.class)
                .until(call, result -> true);
    }
}
