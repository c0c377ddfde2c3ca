package dev.extrafun.docs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.YamlPropertiesFactoryBean;
import org.springframework.core.io.ByteArrayResource;

/** One Markdown file of the project. */
record Page(Path path) {

    static final Path ROOT = Path.of("..");

    static Page of(String path) {
        return new Page(ROOT.resolve(path));
    }

    static List<Page> all() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(Stream.of(ROOT.resolve("README.md")), docs.sorted())
                    .filter(path -> path.toString().endsWith(".md"))
                    .map(Page::new)
                    .toList();
        }
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Stream<MatchResult> find(String regex) {
        return Pattern.compile(regex).matcher(read(path)).results();
    }

    List<String> blocks(String language) {
        return find("(?s)```" + language + "\\R(.*?)```")
                .map(block -> block.group(1))
                .toList();
    }

    /** The settings in the page's YAML blocks, as {@code key=value}. */
    String[] settings() {
        return blocks("yaml").stream()
                .flatMap(block -> {
                    var yaml = new YamlPropertiesFactoryBean();
                    yaml.setResources(new ByteArrayResource(block.getBytes(UTF_8)));
                    return yaml.getObject().entrySet().stream();
                })
                .map(setting -> setting.getKey() + "=" + setting.getValue())
                .toArray(String[]::new);
    }
}
