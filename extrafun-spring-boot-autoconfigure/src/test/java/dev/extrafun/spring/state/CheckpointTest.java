package dev.extrafun.spring.state;

import static dev.extrafun.spring.state.StateContexts.stored;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.state.StateManager;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.Store;
import dev.extrafun.store.memory.MemoryStore;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

/** Spring stops a context before a checkpoint, and starts it again in each process that is restored from it. */
class CheckpointTest {

    private final Store store = new MemoryStore();
    private final ApplicationContextRunner runner = StateContexts.on(store).withBean("counter", Counter.class);
    private final List<String> writers = new ArrayList<>();

    @Test
    void noWriterIdIsUsedOnBothSidesOfAStopOrAStart() {
        runner.run(context -> {
            countAndStore(context);
            context.stop();
            countAndStore(context);
            context.start();
            countAndStore(context);
        });

        assertThat(writers).hasSize(3).doesNotHaveDuplicates();
    }

    /** With {@code spring.context.checkpoint=onRefresh} the checkpoint comes after the beans and before the first start. */
    @Test
    void theFirstStartTakesANewIdToo() {
        runner.withBean(StoresAtStartUp.class).run(context -> {
            noteWriter();
            countAndStore(context);
        });

        assertThat(writers).hasSize(2).doesNotHaveDuplicates();
    }

    @Test
    void aPausedContextGoesOnWithoutAConflict() {
        runner.run(context -> {
            for (int pauses = 0; pauses < 3; pauses++) {
                countAndStore(context);
                StateScheduleTest.pause(context.getSourceApplicationContext());
                context.start();
            }
            context.getBean(Counter.class).increment();

            assertThat(context.getBean(PersistedBeans.class).registry().status())
                    .extracting("conflicts")
                    .containsExactly(0L);
        });

        assertThat(stored(store, "counter")).isEqualTo("4");
    }

    record StoresAtStartUp(StateManager states) implements SmartInitializingSingleton {
        @Override
        public void afterSingletonsInstantiated() {
            states.store("counter");
        }
    }

    private void countAndStore(ApplicationContext context) {
        context.getBean(Counter.class).increment();
        context.getBean(StateManager.class).store("counter");
        noteWriter();
    }

    private void noteWriter() {
        byte[] snapshot = store.snapshots()
                .current(new SnapshotId("default", "counter"))
                .orElseThrow()
                .content();
        writers.add(new String(snapshot, UTF_8).replaceAll("(?s).*\"writer\":\"|\".*", ""));
    }
}
