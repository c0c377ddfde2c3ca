package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ParserFuzzTest {

    private static final List<String> SAMPLES = List.of("-0x7f", " 12.5e-3 ", "3/4", "Infinity", "1e999999999");

    @Test
    void onlyTheDocumentedExceptionComesOut(@TempDir Path directory) throws Exception {
        Path corpus = Files.createDirectory(directory.resolve("corpus"));
        for (int type = 0; type < ParserFuzzTarget.TYPES.size(); type++) {
            for (int i = 0; i < SAMPLES.size(); i++) {
                Files.writeString(corpus.resolve(type + "-" + i), Character.toString(type) + '\0' + SAMPLES.get(i));
            }
        }

        String output = fuzz(ParserFuzzTarget.class, directory, corpus);

        Matcher summary = Pattern.compile("#(\\d+)\\s+DONE\\s+cov: (\\d+)").matcher(output);
        assertThat(summary.find()).as(output).isTrue();
        System.out.println(summary.group());
        assertThat(Integer.parseInt(summary.group(2))).as("edges covered").isGreaterThan(300);
    }

    @Test
    void aParserThatNeedsTooMuchMemoryIsFound(@TempDir Path directory) throws Exception {
        Path corpus = Files.createDirectory(directory.resolve("corpus"));

        assertThatThrownBy(() -> fuzz(GreedyTarget.class, directory, corpus))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("exit status", "OutOfMemoryError");
    }

    private static String fuzz(Class<?> target, Path directory, Path corpus) throws Exception {
        return ForkedJvm.run(
                directory,
                "-Xmx256m",
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target.getName(),
                "--instrumentation_includes=dev.extrafun.number.**",
                // The heap above is the limit. libFuzzer's own reads the peak of resident memory, which on Linux
                // starts at that of the process that launched it: here, a JVM that has run any number of tests.
                "-rss_limit_mb=0",
                "-seed=1",
                "-max_total_time=" + Integer.getInteger("fuzz.seconds", 8),
                "-max_len=80",
                "-timeout=60",
                corpus.toString());
    }

    public static final class GreedyTarget {

        private GreedyTarget() {}

        public static void fuzzerTestOneInput(byte[] input) {
            Arrays.fill(new byte[300 << 20], (byte) input.length);
        }
    }
}
