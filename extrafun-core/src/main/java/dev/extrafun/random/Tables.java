package dev.extrafun.random;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Reads the constants that ship beside these classes. */
final class Tables {

    private Tables() {}

    /** The lines of a resource, less its comments. */
    static List<String> lines(String name) {
        try (InputStream in = Tables.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException("The resource dev/extrafun/random/" + name
                        + " is missing; keep it when you repackage extrafun-core");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read the resource dev/extrafun/random/" + name, e);
        }
    }
}
