package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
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

        String output = ForkedJvm.run(
                directory,
                "-Xmx256m",
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + ParserFuzzTarget.class.getName(),
                "--instrumentation_includes=dev.extrafun.number.**",
                "-seed=1",
                "-max_total_time=" + Integer.getInteger("fuzz.seconds", 8),
                "-max_len=80",
                "-timeout=60",
                corpus.toString());

        Matcher summary = Pattern.compile("#(\\d+)\\s+DONE\\s+cov: (\\d+)").matcher(output);
        assertThat(summary.find()).as(output).isTrue();
        System.out.println(summary.group());
        assertThat(Integer.parseInt(summary.group(2))).as("edges covered").isGreaterThan(300);
    }
}
