package dev.extrafun.store.file;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An empty file for each record that expires, in one directory per hour, so that a purge never reads the records that
 * stay. An entry is only a hint: the record has the last word, and one whose entry is lost merely stays on disk.
 */
final class ExpiryIndex {

    private static final long HOUR = TimeUnit.HOURS.toMillis(1);
    private static final Pattern HOUR_NAME = Pattern.compile("[0-9]{1,12}");
    private static final Pattern ENTRY_NAME = Pattern.compile("([0-9]{1,18})\\.([A-Za-z0-9_~-]+)\\.([0-9a-f]{64})");

    private final Path root;

    /** The record {@code id} under the portable {@code name} expires at {@code time}. */
    record Entry(long time, String name, String id) {}

    ExpiryIndex(Path root) {
        this.root = root;
    }

    void add(Entry entry) throws IOException {
        Path file = pathOf(entry);
        DurableFiles.createDirectories(hourOf(entry));
        try {
            DurableFiles.createEmpty(file);
        } catch (FileAlreadyExistsException | NoSuchFileException e) {
            // It is there, or its hour has long passed and was just cleared away.
        }
    }

    void remove(Entry entry) throws IOException {
        DurableFiles.delete(pathOf(entry));
    }

    /** Up to {@code limit} entries whose time has come. */
    List<Entry> due(long now, int limit) throws IOException {
        List<Entry> due = new ArrayList<>();
        try (DirectoryStream<Path> hours = Files.newDirectoryStream(root)) {
            for (Path hour : hours) {
                String name = hour.getFileName().toString();
                if (due.size() < limit && HOUR_NAME.matcher(name).matches() && Long.parseLong(name) <= now / HOUR) {
                    collect(hour, now, limit, due);
                    if (Long.parseLong(name) < now / HOUR - 1) {
                        removeIfEmpty(hour);
                    }
                }
            }
        } catch (NoSuchFileException nothingEverExpired) {
            return due;
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
        return due;
    }

    private static void collect(Path hour, long now, int limit, List<Entry> due) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(hour)) {
            for (Path file : files) {
                Matcher name = ENTRY_NAME.matcher(file.getFileName().toString());
                if (name.matches() && Long.parseLong(name.group(1)) <= now) {
                    due.add(new Entry(Long.parseLong(name.group(1)), name.group(2), name.group(3)));
                }
                if (due.size() >= limit) {
                    return;
                }
            }
        } catch (NoSuchFileException clearedByAnotherProcess) {
            // Nothing is left to collect there.
        }
    }

    private static void removeIfEmpty(Path hour) throws IOException {
        try {
            DurableFiles.delete(hour);
        } catch (DirectoryNotEmptyException e) {
            // A later purge finds it empty.
        }
    }

    private Path hourOf(Entry entry) {
        return root.resolve(Long.toString(entry.time() / HOUR));
    }

    private Path pathOf(Entry entry) {
        return hourOf(entry).resolve(entry.time() + "." + entry.name() + "." + entry.id());
    }
}
