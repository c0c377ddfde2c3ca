package dev.extrafun.io;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Paths as text, in one spelling on every platform. Both {@code /} and {@code \} separate names, on Linux too, and a
 * drive such as {@code C:/} is a root everywhere; a share such as {@code //server/share/} is one on Windows.
 *
 * <p>These methods tidy names and do not confine them: a result can lie outside the first part.
 */
public final class PathNames {

    private static final Pattern LOCAL_ROOT = Pattern.compile("/|[A-Za-z]:/");
    private static final Pattern WINDOWS_ROOT = Pattern.compile("//[^/]++/[^/]++/?|/|[A-Za-z]:/");
    private static final boolean WINDOWS = File.separatorChar == '\\';

    private PathNames() {}

    /**
     * Joins the parts with {@code /}, and removes {@code .}, {@code name/..} and repeated separators. A part that starts
     * at a root replaces those before it, and empty parts are skipped. The result ends in {@code /} if the path {@linkplain
     * #isDirPath is spelled as a directory} or {@linkplain #isDir is one}; so no path at all gives {@code ./}.
     *
     * <p>Links are not resolved, so {@code link/..} may differ from where the system goes; see {@link #stdRealPath}.
     */
    public static String stdPath(String... parts) {
        String path = normalize(join(parts), WINDOWS);
        return path.endsWith("/") || !isDir(path) ? path : path + "/";
    }

    /**
     * As {@link #stdPath}, but absolute, with links resolved and in the case that the file system stores.
     *
     * @throws IOException if the path does not exist, or leads through a loop of links
     * @throws InvalidPathException if the platform cannot have such a path
     */
    public static String stdRealPath(String... parts) throws IOException {
        Path real = Path.of(join(parts)).toRealPath();
        String path = real.toString().replace(File.separatorChar, '/');
        return path.endsWith("/") || !Files.isDirectory(real) ? path : path + "/";
    }

    /** Whether a directory, or a link to one, exists at {@code path}. False for {@code ""} and for an invalid path. */
    public static boolean isDir(String path) {
        try {
            return !requireNonNull(path, "path").isEmpty() && Files.isDirectory(Path.of(withSlashes(path)));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    /**
     * Whether the spelling alone shows a directory: it ends in a separator, or its last name is {@code .} or {@code ..}.
     * The file system is not asked.
     */
    public static boolean isDirPath(String path) {
        String rooted = "/" + withSlashes(requireNonNull(path, "path"));
        return !path.isEmpty() && (rooted.endsWith("/") || rooted.endsWith("/.") || rooted.endsWith("/.."));
    }

    private static String join(String[] parts) {
        StringBuilder path = new StringBuilder();
        for (String given : requireNonNull(parts, "parts")) {
            String part = withSlashes(requireNonNull(given, "parts contains null"));
            if (LOCAL_ROOT.matcher(part).lookingAt()) {
                path.setLength(0);
            } else if (!part.isEmpty() && !path.isEmpty() && path.charAt(path.length() - 1) != '/') {
                path.append('/');
            }
            path.append(part);
        }
        return path.toString();
    }

    static String normalize(String path, boolean windows) {
        Matcher rootMatcher = (windows ? WINDOWS_ROOT : LOCAL_ROOT).matcher(path);
        String root = rootMatcher.lookingAt() ? rootMatcher.group() : "";
        Deque<String> names = new ArrayDeque<>();
        for (String name : path.substring(root.length()).split("/", -1)) {
            if (!name.equals("..")) {
                if (!name.isEmpty() && !name.equals(".")) {
                    names.addLast(name);
                }
            } else if (!names.isEmpty() && !names.getLast().equals("..")) {
                names.removeLast();
            } else if (root.isEmpty()) {
                names.addLast(name);
            }
        }
        if (names.isEmpty()) {
            return root.isEmpty() ? "./" : root.endsWith("/") ? root : root + "/";
        }
        return root + String.join("/", names) + (isDirPath(path) ? "/" : "");
    }

    private static String withSlashes(String path) {
        return path.replace('\\', '/');
    }
}
