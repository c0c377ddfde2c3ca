package dev.extrafun.docs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {

    @Test
    void everyJavaBlockStandsInATest() throws IOException {
        String tests = bare(sources("test"));
        List<String> blocks = Page.all().stream()
                .flatMap(page -> page.blocks("java").stream())
                .toList();

        assertThat(blocks)
                .isNotEmpty()
                .filteredOn(block -> !tests.contains(bare(block)))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("dev.extrafun.docs.Page#all")
    void everyLinkLeadsSomewhere(Page page) {
        assertThat(page.find("]\\((?!https?:)([^)#\\s]+\\.\\w+)")
                        .map(link -> page.path().resolveSibling(link.group(1))))
                .allSatisfy(target -> assertThat(target).exists());
    }

    private static String bare(String code) {
        return code.replaceAll("(?m)^import .*;", "").replaceAll("\\s+", "");
    }

    private static String sources(String kind) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String module : List.of("core", "spring-boot-autoconfigure", "spring-boot-starter")) {
            try (Stream<Path> files = Files.walk(Page.ROOT.resolve("extrafun-" + module + "/src/" + kind + "/java"))) {
                text.append(files.filter(Files::isRegularFile).map(Page::read).collect(joining()));
            }
        }
        return text.toString();
    }
}
