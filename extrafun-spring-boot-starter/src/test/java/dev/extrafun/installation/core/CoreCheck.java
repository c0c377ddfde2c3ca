package dev.extrafun.installation.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.lazy.LazyOptional;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.state.OnConflict;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.StateRegistry;
import dev.extrafun.state.Storable;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Run by {@code src/it/core}, whose class path holds core and Jackson, and no Spring. */
class CoreCheck {

    @TempDir
    Path directory;

    @Test
    void thereIsNoSpring() {
        assertThat(ClassLoader.getSystemResource("org/springframework/core/SpringVersion.class"))
                .isNull();
    }

    @Test
    void aTimeoutStopsTheWork() {
        assertThatThrownBy(() -> Tasks.runWithin(Duration.ofMillis(100), new CountDownLatch(1)::await))
                .isInstanceOf(DeadlineExceededException.class);
    }

    @Test
    void aValueLoadsOnce() {
        LazyOptional<UUID> value = LazyOptional.loadedBy("id", UUID::randomUUID);
        UUID first = value.get();

        assertThat(value.get()).isEqualTo(first);
    }

    @Test
    void aDurableResultOutlastsItsRunner() {
        UUID first = charge();

        assertThat(charge()).isEqualTo(first);
    }

    @Test
    void stateOutlastsItsRegistry() {
        Note written = new Note();
        StateRegistry registry = register(written);
        written.text = "kept";
        registry.storeAll();

        Note read = new Note();
        register(read);

        assertThat(read.text).isEqualTo("kept");
    }

    private UUID charge() {
        try (OnceRunner once = OnceRunner.builder().store(this::store).build()) {
            return once.operation("charge").durable(UUID.class).call("key", UUID::randomUUID);
        }
    }

    private StateRegistry register(Note note) {
        var registry = new StateRegistry(store()::snapshots, JsonCodec.create(1024), "default", OnConflict.FAIL);
        registry.register("note", 1, note);
        return registry;
    }

    private FileStore store() {
        return new FileStore(directory, StoreSettings.of("plain"));
    }

    static class Note implements Storable<String>, Restorable<String> {

        String text = "";

        @Override
        public String store() {
            return text;
        }

        @Override
        public void restore(String state) {
            text = state;
        }
    }
}
