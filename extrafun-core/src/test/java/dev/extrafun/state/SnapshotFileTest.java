package dev.extrafun.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.extrafun.state.Envelope.UnreadableException;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.testing.Warnings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SnapshotFileTest {

    private static final Tally.State FIXTURE_STATE = new Tally.State(42, "Zoë said \"a  b\" \\ \n😀");
    private static final Instant FIXTURE_TIME = Instant.parse("2026-12-01T09:30:00.250Z");

    @RegisterExtension
    final Warnings warnings = new Warnings(StateManager.class);

    private SnapshotStore snapshots;
    private Path current;
    private byte[] fixture;

    @BeforeEach
    void prepare(@TempDir Path directory) throws IOException {
        snapshots = new FileStore(directory, StoreSettings.of("app")).snapshots();
        current = Files.createDirectories(directory.resolve("app/state/default/tally"))
                .resolve("current.json");
        try (InputStream in = getClass().getResourceAsStream("/fixtures/state/snapshot-1.json")) {
            fixture = in.readAllBytes();
        }
    }

    @Test
    void theFirstFormatIsWrittenByteForByte() {
        byte[] state = Tally.CODEC.encode(FIXTURE_STATE, Tally.State.class);

        assertThat(new Envelope(2, 7, "3f2a9c1e-5b7d-4e08-9a41-6c0d2e8b7f15", FIXTURE_TIME, state).toBytes())
                .isEqualTo(fixture);
    }

    static Stream<Named<Function<String, byte[]>>> waysToSave() {
        return Stream.of(
                named("as written", text -> text.getBytes(UTF_8)),
                named("byte-order mark", text -> ("\uFEFF" + text).getBytes(UTF_8)),
                named("CRLF", text -> text.replace("\n", "\r\n").getBytes(UTF_8)),
                named("no final newline", text -> text.strip().getBytes(UTF_8)),
                named("more final newlines", text -> (text + "\n\r\n").getBytes(UTF_8)),
                named(
                        "indented",
                        text -> text.replace(",\"", ",\r\n\t\"")
                                .replace("\":", "\" : ")
                                .getBytes(UTF_8)),
                named(
                        "fewer escapes",
                        text -> text.replace("\\uD83D\\uDE00", "😀").getBytes(UTF_8)),
                named(
                        "more escapes",
                        text -> text.replace("ë", "\\u00eb")
                                .replace("\\n", "\\u000a")
                                .getBytes(UTF_8)),
                named("UTF-16LE with a mark", text -> ("\uFEFF" + text).getBytes(UTF_16LE)),
                named("UTF-16BE with a mark", text -> ("\uFEFF" + text).getBytes(UTF_16BE)),
                named("UTF-16LE", text -> text.getBytes(UTF_16LE)),
                named("UTF-16BE", text -> text.getBytes(UTF_16BE)));
    }

    @ParameterizedTest
    @MethodSource("waysToSave")
    void theFirstFormatOpensHoweverItWasSaved(Function<String, byte[]> save) throws IOException {
        Files.write(current, save.apply(new String(fixture, UTF_8)));

        Tally tally = new Tally().startOn(Tally.registryOn(snapshots, OnConflict.FAIL), 2);

        assertThat(tally.store()).isEqualTo(FIXTURE_STATE);
        assertThat(tally.status()).isEqualTo(new StateStatus("tally", 2, 7, FIXTURE_TIME, 0, 0, 0));
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void everyCharacterMayBeEscapedInAnotherWay() throws UnreadableException {
        StringBuilder all = new StringBuilder("\\u0041/");
        StringBuilder escaped = new StringBuilder("\\\\u0041\\/");
        for (int c = 0; c <= Character.MAX_VALUE; c++) {
            all.append((char) c);
            escaped.append("\\u").append(HexFormat.of().toHexDigits((char) c));
        }
        byte[] state = Tally.CODEC.encode(all.toString(), String.class);
        String written = new String(new Envelope(1, 1, "w", FIXTURE_TIME, state).toBytes(), UTF_8);
        String saved = written.replace(new String(state, UTF_8), "\"" + escaped + "\"");

        assertThat(saved).isNotEqualTo(written);
        assertThat(Envelope.parse(saved.getBytes(UTF_8)).state()).isEqualTo(state);
    }

    @Test
    void savingTheFileUnderARunningApplicationIsNoConflict() throws IOException {
        Tally.start(snapshots).storeCounts(1);
        Tally tally = Tally.start(snapshots);

        for (int count = 2; count <= 3; count++) {
            Files.writeString(current, "\uFEFF" + Files.readString(current));
            assertThat(tally.storeCounts(count).status().revision()).isEqualTo(count);
        }
        assertThat(snapshots.kept(Tally.ID)).isEmpty();
    }

    @Test
    void aLegacyEncodingIsNamedAndNeverMisread() {
        assertThatThrownBy(() -> Envelope.parse(new String(fixture, UTF_8).getBytes(ISO_8859_1)))
                .hasMessageContaining("legacy encoding");
    }

    @Test
    void everyTruncationAndEveryFlippedBitThatChangesTheMeaningIsNoticed() {
        int withoutNewline = fixture.length - 1;
        int escapes = new String(fixture, ISO_8859_1).indexOf("\\uD83D\\uDE00");
        for (int at = 0; at < withoutNewline; at++) {
            byte[] truncated = Arrays.copyOf(fixture, at);
            assertThatThrownBy(() -> Envelope.parse(truncated)).isInstanceOf(UnreadableException.class);
            for (int bit = 0; bit < 8; bit++) {
                byte[] flipped = fixture.clone();
                flipped[at] ^= (byte) (1 << bit);
                boolean caseOfAnEscape =
                        bit == 5 && at > escapes && at < escapes + 12 && "DE".indexOf(fixture[at]) >= 0;
                if (!caseOfAnEscape) {
                    assertThatThrownBy(() -> Envelope.parse(flipped)).isInstanceOf(UnreadableException.class);
                }
            }
        }
    }

    @Test
    void aMissingCurrentFileFallsBackToThePredecessor() throws IOException {
        Tally.start(snapshots).storeCounts(1, 2);
        Files.delete(current);

        assertThat(Tally.start(snapshots).count).isEqualTo(1);
        assertThat(warnings.messages).singleElement().asString().contains("is missing", "predecessor");
        assertThat(current).exists();
    }

    @Test
    void anUnchangedStateIsWrittenAgainIfItsSnapshotHasDisappeared() throws IOException {
        Tally tally = Tally.start(snapshots).storeCounts(1);
        Files.delete(current);

        tally.registry.storeChanged();

        assertThat(Tally.start(snapshots).count).isEqualTo(1);
        assertThat(warnings.messages).singleElement().asString().contains("disappeared");
    }

    @Test
    void startUpGoesOnIfTheDamagedFileCannotBeSetAsideYet() throws IOException {
        Tally.start(snapshots).storeCounts(1, 2);
        Files.writeString(current, "junk");
        Path lock = current.resolveSibling(".lock");
        Files.delete(lock);
        Files.createDirectory(lock);

        Tally tally = Tally.start(snapshots);
        assertThat(tally.count).isEqualTo(1);
        assertThat(current).hasContent("junk");

        Files.delete(lock);
        tally.registry.storeChanged();
        assertThat(snapshots.kept(Tally.ID).values()).containsExactly("junk".getBytes(UTF_8));
        assertThat(current).content(UTF_8).contains("\"count\":1");
    }
}
