package dev.extrafun.io;

import static dev.extrafun.io.Directories.Option.BOTTOM_UP;
import static dev.extrafun.io.Directories.Option.FOLLOW_LINKS;
import static dev.extrafun.io.Directories.walk;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.io.Directories.Listing;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class DirectoriesTest {

    @TempDir
    Path temporary;

    private Path root;

    @BeforeEach
    void createTree() throws IOException {
        root = temporary.resolve("root");
        Files.createDirectories(root.resolve("b"));
        Files.createDirectories(root.resolve("a/deep"));
        Files.createFile(root.resolve("a/file"));
    }

    private List<String> visited(Directories.Option... options) throws IOException {
        return walk(root, options)
                .map(listing -> root.relativize(listing.path()).toString().replace(File.separatorChar, '/'))
                .toList();
    }

    @Test
    void goesTopDownOrBottomUp() throws IOException {
        assertThat(visited()).containsExactly("", "a", "a/deep", "b");
        assertThat(visited(BOTTOM_UP)).containsExactly("a/deep", "a", "b", "");
        assertThat(walk(root))
                .contains(new Listing(
                        root.resolve("a"), List.of(root.resolve("a/deep")), List.of(root.resolve("a/file"))));
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Making a link needs a privilege there")
    void linksAreFilesUnlessFollowedAndLoopsEnd() throws IOException {
        Files.createSymbolicLink(root.resolve("b/loop"), root);
        Files.createSymbolicLink(root.resolve("b/out"), Files.createDirectory(temporary.resolve("outside")));
        Path self = Files.createSymbolicLink(root.resolve("b/self"), Path.of("self"));

        assertThat(visited()).containsExactly("", "a", "a/deep", "b");
        assertThat(walk(root.resolve("b")).flatMap(listing -> listing.files().stream()))
                .hasSize(3);
        assertThat(visited(FOLLOW_LINKS)).containsExactly("", "a", "a/deep", "b", "b/out");
        assertThat(walk(root, FOLLOW_LINKS, BOTTOM_UP).flatMap(listing -> listing.files().stream()))
                .containsExactly(root.resolve("a/file"), self);
        assertThat(walk(root.resolve("b/out"))).hasSize(1);
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Making a link needs a privilege there")
    void readsADirectoryOnlyWhenItIsReached() throws IOException {
        Iterator<Listing> listings = walk(root).iterator();
        assertThat(listings.next().directories()).hasSize(2);
        Path late = Files.createFile(root.resolve("a/late"));
        assertThat(listings.next().files()).contains(late);

        Files.delete(root.resolve("a/deep"));
        Files.delete(root.resolve("b"));
        Files.createSymbolicLink(root.resolve("b"), temporary);
        assertThat(listings.hasNext()).isFalse();
    }

    @Test
    void aBadRootFailsAtOnce() {
        assertThatThrownBy(() -> walk(root.resolve("absent"))).isInstanceOf(NoSuchFileException.class);
        assertThatThrownBy(() -> walk(root.resolve("a/file"))).isInstanceOf(NotDirectoryException.class);
    }
}
