package dev.extrafun.io;

import static dev.extrafun.io.PathNames.isDirPath;
import static dev.extrafun.io.PathNames.stdPath;
import static dev.extrafun.io.PathNames.stdRealPath;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathNamesTest {

    @ParameterizedTest
    @CsvSource({
        "..,../",
        "'',./",
        ".,./",
        "x/..,./",
        "/..,/",
        "x//y/./z,x/y/z",
        "x/y/.,x/y/",
        "../../x,../../x",
        "x/../../y,../y",
        "...,...",
        "C:\\x\\..\\..\\y,C:/y",
        "x\0y,x\0y"
    })
    void normalizes(String path, String expected) {
        assertThat(stdPath(path)).isEqualTo(expected);
    }

    @Test
    void joinsPartsAndStartsAgainAtARoot() {
        assertThat(stdPath("x/", "", "y", "z.txt")).isEqualTo("x/y/z.txt");
        assertThat(stdPath("x", "/absent", "y")).isEqualTo("/absent/y");
        assertThat(stdPath("x", "D:\\y")).isEqualTo("D:/y");
        assertThatNullPointerException().isThrownBy(() -> stdPath("x", null)).withMessage("parts contains null");
    }

    @Test
    void aShareIsARootOnWindowsOnly() {
        assertThat(PathNames.normalize("//server/share/../x", true)).isEqualTo("//server/share/x");
        assertThat(PathNames.normalize("//server/share", true)).isEqualTo("//server/share/");
        assertThat(PathNames.normalize("//server/share/../x", false)).isEqualTo("/server/x");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It compares with the paths of Unix")
    void agreesWithTheJdkAndIsStable() {
        Random random = new Random(6);
        List<String> pieces = List.of("x", "é y", ".", "..", "...", "/", "/", "/", "\\");
        for (int run = 0; run < 5_000; run++) {
            String path = random.ints(random.nextInt(10), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            String standard = stdPath(path);
            String ascii = path.replace('é', 'e').replace('\\', '/');

            assertThat(Path.of(standard.replace('é', 'e')).normalize().toString())
                    .as(path)
                    .isEqualTo(Path.of(ascii).normalize().toString());
            assertThat(standard).as(path).isEqualTo(stdPath(standard)).doesNotContain("\\", "//", "/./");
            assertThat(standard.endsWith("/")).as(path).isEqualTo(path.isEmpty() || isDirPath(path));
        }
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Making a link needs a privilege there")
    void asksTheFileSystemAboutDirectoriesAndLinks(@TempDir Path temporary) throws IOException {
        Path root = temporary.toRealPath();
        Files.createDirectories(root.resolve("real/inner"));
        Files.createFile(root.resolve("real/file"));
        Files.createSymbolicLink(root.resolve("link"), root.resolve("real/inner"));

        assertThat(stdPath(root.toString(), "link")).isEqualTo(root + "/link/");
        assertThat(stdRealPath(root.toString(), "link")).isEqualTo(root + "/real/inner/");
        assertThat(stdRealPath(root.toString(), "link\\..\\file")).isEqualTo(root + "/real/file");
        assertThatThrownBy(() -> stdRealPath(root.toString(), "absent")).isInstanceOf(NoSuchFileException.class);
        assertThat(List.of(root + "/real/file", "", "\0")).noneMatch(PathNames::isDir);
    }

    @Test
    void knowsADirectoryByItsSpelling() {
        assertThat(List.of(".", "..", "/", "x/", "x\\", "x/.", "x\\..")).allMatch(PathNames::isDirPath);
        assertThat(List.of("", "...", "x.", "x/...", ".x")).noneMatch(PathNames::isDirPath);
    }
}
