package dev.extrafun.spring.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.state.OnConflict;
import dev.extrafun.state.Persisted;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.Snapshot;
import dev.extrafun.state.StateManager;
import dev.extrafun.state.StateRegistry;
import dev.extrafun.state.Storable;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.store.memory.MemoryStore;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.stereotype.Component;

/** Runs the examples of docs/state.md. */
class StateDocsTest {

    @Test
    void ordersSurviveARestartAndAMigration() {
        Store store = new MemoryStore();
        var first = StateContexts.on(store).withBean(OrderStats.class);
        first.run(context -> context.getBean(OrderStats.class).countOrder());
        first.run(context ->
                assertThat(context.getBean(OrderStats.class).countOrder()).isEqualTo(2));

        StateContexts.on(store).withBean(ChannelStats.class).run(context -> {});

        assertThat(StateContexts.stored(store, "stats")).isEqualTo("{\"inShop\":0,\"online\":2}");
    }

    @Test
    void storingRightNow() {
        Store store = new MemoryStore();
        StateContexts.on(store).withBean(OrderStats.class).run(context -> {
            OrderStats stats = context.getBean(OrderStats.class);
            StateManager stateManager = context.getBean(StateManager.class);

            stats.countOrder();
            stateManager.store("stats");

            assertThat(StateContexts.stored(store, "stats")).isEqualTo("{\"orders\":1}");
        });
    }

    @Test
    void withoutSpring(@TempDir Path directory) {
        OrderStats stats = new OrderStats();

        StoreSettings settings = StoreSettings.of("order-desk");
        Store store = new FileStore(directory, settings);
        StateRegistry states = new StateRegistry(
                store::snapshots, JsonCodec.create(settings.maxValueSize()), "default", OnConflict.FAIL);
        states.register("stats", 1, stats); // restores it
        stats.countOrder();
        states.storeChanged(); // call this periodically and at shutdown

        assertThat(StateContexts.stored(store, "stats")).isEqualTo("{\"orders\":1}");
    }
}

@Component
@Persisted(name = "stats")
class OrderStats implements Storable<OrderStats.State>, Restorable<OrderStats.State> {

    record State(long orders) {}

    private long orders;

    synchronized long countOrder() {
        return ++orders;
    }

    @Override
    public synchronized State store() {
        return new State(orders);
    }

    @Override
    public synchronized void restore(State state) {
        orders = state.orders();
    }
}

@Component
@Persisted(name = "stats", version = 2)
class ChannelStats implements Storable<ChannelStats.Totals>, Restorable<ChannelStats.Totals> {

    record Totals(long online, long inShop) {}

    record Version1(long orders) {}

    private volatile Totals state = new Totals(0, 0);

    @Override
    public Totals migrate(Snapshot old) {
        return new Totals(old.as(Version1.class).orders(), 0);
    }

    @Override
    public Totals store() {
        return state;
    }

    @Override
    public void restore(Totals restored) {
        state = restored;
    }
}
