package dev.extrafun.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoredSnapshot;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.testing.ChildProcess;
import java.io.File;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs in JVMs that have only one Jackson, or none. */
@Tag("slow")
class JacksonChoiceTest {

    @ParameterizedTest
    @ValueSource(strings = {"jackson-(core|databind)-2", "jackson-(core|databind)-3"})
    void eitherJacksonAloneOpensTheFrozenSnapshotAndWritesItAgainByteForByte(String absent) {
        assumeTrue(
                ClassLoader.getSystemResource("tools/jackson/databind/ObjectMapper.class") != null,
                "On Boot 3.5 every test runs with Jackson 2 alone");
        try (ChildProcess child = startWithout(absent)) {
            assertThat(child.awaitLineContaining("same bytes")).isEqualTo("count 42, same bytes: true");
        }
    }

    @Test
    void jacksonIsNotNeededUntilAnObjectIsRegistered() {
        try (ChildProcess child = startWithout("jackson-")) {
            child.awaitLineContaining("idle");
            assertThat(child.awaitLineContaining("Exception")).contains("needs Jackson", "jackson-databind");
        }
    }

    private static ChildProcess startWithout(String jars) {
        Pattern absent = Pattern.compile(jars);
        List<String> command = new ArrayList<>(ChildProcess.javaCommand(List.of(), Rewriter.class));
        int at = command.indexOf("-cp") + 1;
        List<String> all = List.of(command.get(at).split(File.pathSeparator, -1));
        List<String> rest = all.stream()
                .filter(entry -> !absent.matcher(new File(entry).getName()).lookingAt())
                .toList();
        assertThat(rest).hasSizeLessThan(all.size());
        command.set(at, String.join(File.pathSeparator, rest));
        return ChildProcess.start(command);
    }

    static final class Rewriter {
        public static void main(String[] args) throws Exception {
            SnapshotStore snapshots = new MemoryStore().snapshots();
            StateRegistry registry = Tally.registryOn(snapshots, OnConflict.FAIL);
            registry.storeChanged();
            System.out.println("idle");

            byte[] frozen;
            try (InputStream in = Rewriter.class.getResourceAsStream("/fixtures/state/snapshot-1.json")) {
                frozen = in.readAllBytes();
            }
            snapshots.replace(Tally.ID, null, StoredSnapshot.of(frozen));
            Tally tally = new Tally().startOn(registry, 2);
            registry.storeAll();

            Envelope written =
                    Envelope.parse(snapshots.current(Tally.ID).orElseThrow().content());
            boolean same = written.revision() == 8
                    && Arrays.equals(written.state(), Envelope.parse(frozen).state());
            System.out.println("count " + tally.count + ", same bytes: " + same);
        }
    }
}
