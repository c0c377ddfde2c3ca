package dev.extrafun.spring.internal;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.testing.Warnings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class ApplicationMistakesTest {

    @RegisterExtension
    final Warnings warnings = new Warnings(Mistakes.class);

    private final ApplicationContextRunner reporting = Applications.runner()
            .withBean(BeanFactoryPostProcessor.class, () -> beans -> {
                ApplicationMistakes.of(beans).report("Here is wrong.", "Mend it.");
                ApplicationMistakes.of(beans).report("Here is wrong.", "Mend it.");
                ApplicationMistakes.of(beans).report("There is wrong.", "Mend it.");
            });

    @Test
    void eachApplicationWarnsOnceForEachPlace() {
        for (int application = 0; application < 2; application++) {
            warnings.messages.clear();
            reporting.run(context -> assertThat(context).hasNotFailed());

            assertThat(warnings.messages).containsExactly("Here is wrong. Mend it.", "There is wrong. Mend it.");
        }
    }

    @Test
    void aStrictApplicationDoesNotStart() {
        assertMistake(reporting.withPropertyValues("extrafun.strict=true"), "Mend it.", "Here is wrong.");

        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void aStrictReportFailsEveryTime() {
        Mistakes mistakes = new Mistakes(true);

        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> mistakes.report("Here is wrong.", "Mend it."))
                    .withMessageStartingWith("Here is wrong. Mend it.");
        }
    }
}
