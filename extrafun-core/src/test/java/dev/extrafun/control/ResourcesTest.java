package dev.extrafun.control;

import static dev.extrafun.control.Resources.runWith;
import static dev.extrafun.control.Resources.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ResourcesTest {

    private final List<String> events = new ArrayList<>();

    private AutoCloseable open(String name) throws IOException {
        if (name.equals("unopenable")) {
            throw new IOException(name);
        }
        events.add("+" + name);
        return () -> {
            events.add("-" + name);
            if (name.startsWith("stuck")) {
                throw new IOException(name);
            }
        };
    }

    @Test
    void closesInReverseOrder() throws IOException {
        int result = with(() -> open("a"), () -> open("b"), () -> open("c"), (a, b, c) -> events.size());
        assertThat(result).isEqualTo(3);
        assertThat(events).containsExactly("+a", "+b", "+c", "-c", "-b", "-a");
    }

    @Test
    void bodiesWithoutAResultRunBetweenOpeningAndClosing() throws IOException {
        runWith(() -> open("a"), a -> events.add("1"));
        runWith(() -> open("a"), () -> open("b"), (a, b) -> events.add("2"));
        runWith(List.of("a", "b"), this::open, all -> events.add("n=" + all.size()));
        assertThat(String.join(" ", events)).isEqualTo("+a 1 -a +a +b 2 -b -a +a +b n=2 -b -a");
    }

    @Test
    void resourcesKeepTheirTypesAndNeedNoCatch() {
        String text = with(StringWriter::new, () -> Stream.of("a", "b"), (out, items) -> {
            items.forEach(out::write);
            return out.toString();
        });
        assertThat(text).isEqualTo("ab");
    }

    @Test
    void aFailureToOpenClosesTheEarlierOnesAndLosesNoFailure() {
        Throwable thrown = catchThrowable(() ->
                runWith(List.of("stuck1", "b", "stuck2", "unopenable", "e"), this::open, all -> events.add("body")));
        assertThat(thrown).isInstanceOf(IOException.class).hasMessage("unopenable");
        assertThat(thrown.getSuppressed()).extracting(Throwable::getMessage).containsExactly("stuck2", "stuck1");
        assertThat(events).containsExactly("+stuck1", "+b", "+stuck2", "-stuck2", "-b", "-stuck1");
    }

    @Test
    void aFailureToCloseFailsTheCall() {
        Throwable thrown = catchThrowable(() -> with(() -> open("stuck1"), () -> open("stuck2"), (a, b) -> 1));
        assertThat(thrown).isInstanceOf(CloseFailedException.class).hasRootCauseMessage("stuck2");
        assertThat(thrown.getSuppressed()).extracting(Throwable::getMessage).containsExactly("stuck1");
    }

    @Test
    void oneFailureMayComeFromBothBodyAndClose() {
        Error broken = new AssertionError();
        AutoCloseable resource = () -> {
            throw broken;
        };
        assertThatThrownBy(() -> runWith(() -> open("a"), () -> resource, (a, b) -> b.close()))
                .isSameAs(broken)
                .hasNoSuppressedExceptions();
        assertThat(events).containsExactly("+a", "-a");
    }

    @Test
    void anInterruptedCloseKeepsTheFlagButSparesTheOthers() {
        AutoCloseable interrupted = () -> {
            throw new InterruptedException();
        };
        AutoCloseable witness =
                () -> events.add("flag " + Thread.currentThread().isInterrupted());
        Throwable thrown = catchThrowable(() -> with(() -> witness, () -> interrupted, (a, b) -> 1));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(thrown).hasCauseInstanceOf(InterruptedException.class);
        assertThat(events).containsExactly("flag false");
    }

    @Test
    void aNullResourceIsNamed() {
        assertThatNullPointerException()
                .isThrownBy(() -> with(() -> open("a"), () -> null, (a, b) -> 1))
                .withMessageContaining("resource 1");
        assertThat(events).containsExactly("+a", "-a");
    }

    @Test
    void manyResourcesNeedNoDeepStack() throws IOException {
        int count = with(Collections.nCopies(100_000, "a"), this::open, List::size);
        assertThat(events.size()).isEqualTo(2 * count).isEqualTo(200_000);
    }
}
