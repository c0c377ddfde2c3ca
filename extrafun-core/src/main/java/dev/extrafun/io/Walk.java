package dev.extrafun.io;

import dev.extrafun.io.Directories.Listing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A depth-first walk that reads no directory ahead, and keeps its own stack so that depth is no limit. */
final class Walk extends Spliterators.AbstractSpliterator<Listing> {

    /** A directory under way. The level above the root has no listing. */
    private record Level(@Nullable Listing listing, Iterator<Path> remaining) {}

    private final Deque<Level> levels = new ArrayDeque<>();
    private final Set<Path> entered = new HashSet<>();
    private final boolean bottomUp;
    private final boolean followLinks;

    Walk(Path root, boolean bottomUp, boolean followLinks) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.bottomUp = bottomUp;
        this.followLinks = followLinks;
        levels.push(new Level(null, List.of(root).iterator()));
    }

    @Override
    public boolean tryAdvance(Consumer<? super Listing> action) {
        while (!levels.isEmpty()) {
            Iterator<Path> remaining = levels.element().remaining;
            boolean descending = remaining.hasNext();
            Listing listing = descending ? enter(remaining.next()) : levels.pop().listing;
            if (listing != null && descending != bottomUp) {
                action.accept(listing);
                return true;
            }
        }
        return false;
    }

    private @Nullable Listing enter(Path directory) {
        // Asked again, since a file or a link may have taken the directory's place after it was listed.
        boolean isRoot = levels.size() == 1;
        if (!isRoot && (Files.isRegularFile(directory) || (!followLinks && Files.isSymbolicLink(directory)))) {
            return null;
        }
        try {
            if (followLinks && !entered.add(directory.toRealPath())) {
                return null;
            }
            Listing listing = list(directory);
            levels.push(new Level(listing, listing.directories().iterator()));
            return listing;
        } catch (NoSuchFileException vanished) {
            return null;
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot list " + directory, e);
        }
    }

    private Listing list(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            Map<Boolean, List<Path>> byKind = entries.sorted().collect(Collectors.partitioningBy(this::isDirectory));
            return new Listing(directory, byKind.getOrDefault(true, List.of()), byKind.getOrDefault(false, List.of()));
        }
    }

    private boolean isDirectory(Path entry) {
        try {
            BasicFileAttributes own = Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            return own.isDirectory() || (followLinks && own.isSymbolicLink() && Files.isDirectory(entry));
        } catch (NoSuchFileException vanished) {
            return false;
        } catch (IOException e) {
            // Listing an unreadable entry as a file would silently leave out whatever lies below it.
            throw new UncheckedIOException("Cannot tell whether " + entry + " is a directory", e);
        }
    }
}
