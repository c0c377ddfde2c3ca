package dev.extrafun.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Walks a tree one directory at a time. */
public final class Directories {

    /** Changes how {@link #walk} goes. */
    public enum Option {
        /** A directory comes after those inside it, as deleting a tree requires. */
        BOTTOM_UP,

        /**
         * A link to a directory is listed as a directory and entered. Each directory is still entered only once, under
         * the first name that reaches it, so a loop of links ends.
         */
        FOLLOW_LINKS
    }

    /**
     * What one directory holds. The entries are resolved against {@code path} and sorted by name.
     *
     * @param path the directory, starting with the root as it was given
     * @param directories the directories directly inside
     * @param files all else directly inside, including links that are broken or not followed
     */
    public record Listing(Path path, List<Path> directories, List<Path> files) {

        /** Keeps immutable copies of the lists. */
        public Listing {
            requireNonNull(path, "path");
            directories = List.copyOf(requireNonNull(directories, "directories"));
            files = List.copyOf(requireNonNull(files, "files"));
        }
    }

    private Directories() {}

    /**
     * A listing for {@code root} and for each directory below it, depth first. By default a directory comes before those
     * inside it, and only {@code root} itself may be a link.
     *
     * <p>A directory is read when the stream reaches it, and closed at once, so the stream needs no closing. One that has
     * vanished by then is skipped; one that cannot be read ends the stream with an {@link java.io.UncheckedIOException}.
     *
     * @throws IOException if {@code root} does not exist or is not a directory
     */
    public static Stream<Listing> walk(Path root, Option... options) throws IOException {
        requireNonNull(root, "root");
        Set<Option> chosen = EnumSet.noneOf(Option.class);
        for (Option option : requireNonNull(options, "options")) {
            chosen.add(requireNonNull(option, "options contains null"));
        }
        if (!Files.readAttributes(root, BasicFileAttributes.class).isDirectory()) {
            throw new NotDirectoryException(root.toString());
        }
        return StreamSupport.stream(
                new Walk(root, chosen.contains(Option.BOTTOM_UP), chosen.contains(Option.FOLLOW_LINKS)), false);
    }
}
