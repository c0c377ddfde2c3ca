package dev.extrafun.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.compatibility.program.Program;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the same class files, compiled against a release, on that release and on today's jars. */
@ParameterizedClass
@MethodSource("dev.extrafun.compatibility.Version#releases")
class ReleasedProgramTest {

    private record Observed(List<String> answers, List<String> meters) {}

    private static Observed released;
    private static Observed today;

    @Parameter
    Version release;

    @BeforeParameterizedClassInvocation
    static void runOnBothVersions(Version release) {
        released = run(release, release);
        today = run(release, Version.TODAY);
    }

    @Test
    void everyFeatureAnswersAsItDid() {
        assertThat(released.answers()).isNotEmpty().noneMatch(answer -> answer.contains(Program.THREW));
        assertThat(today.answers()).containsExactlyElementsOf(released.answers());
    }

    @Test
    void noMeterOrTagHasGone() {
        assertThat(released.meters()).contains("extrafun.once.runs COUNTER name=greet");
        assertThat(today.meters()).containsAll(released.meters());
    }

    private static Observed run(Version release, Version runsOn) {
        try (Node node = new Node(release, runsOn, jar -> true, List.of("--extrafun.store.type=memory"))) {
            return new Observed(node.ask("use-features"), node.ask("list-meters"));
        }
    }
}
