package dev.extrafun.function;

import static dev.extrafun.function.Functions.curryByName;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CurriedMethodTest {

    @SuppressWarnings({"UnusedMethod", "MethodCanBeStatic"}) // called by name
    static class Greeter {
        private String greet(String greeting, String name, long times) {
            return (greeting + " " + name + "!").repeat((int) times);
        }

        static String pick(int value) {
            return "int " + value;
        }

        static String pick(long value) {
            return "long " + value;
        }

        static String pick(String text) {
            return "text " + text;
        }

        void fail(Exception failure) throws Exception {
            throw failure;
        }
    }

    static class PoliteGreeter extends Greeter {}

    private final CurriedMethod<Object> toAda = curryByName(new PoliteGreeter(), "greet", Map.of("name", "Ada"));

    @Test
    void unboundParametersAreFilledInOrderAndWidened() {
        assertThat(toAda.call("Hi", 2)).isEqualTo("Hi Ada!Hi Ada!");
    }

    @Test
    void bindingMoreLeavesTheOriginalAlone() {
        String greeting = toAda.with("times", 1)
                .with("name", null)
                .returning(String.class)
                .call("Hi");
        assertThat(greeting).isEqualTo("Hi null!");
        assertThat(toAda.call("Hi", 1)).isEqualTo("Hi Ada!");
        assertThat(toAda.toString()).contains("[name] bound").doesNotContain("Ada");
    }

    @Test
    void namesAndTypesChooseAmongOverloads() throws Exception {
        assertThat(curryByName(Greeter.class, "pick", Map.of("text", "a")).call())
                .isEqualTo("text a");
        assertThat(curryByName(Greeter.class, "pick", Map.of("value", 1L)).call())
                .isEqualTo("long 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> curryByName(Greeter.class, "pick", Map.of("value", 1)))
                .withMessageContainingAll("fit 2 of", "pick(int value)", "pass the Method");
        Method ofInt = Greeter.class.getDeclaredMethod("pick", int.class);
        assertThat(curryByName(null, ofInt, Map.of("value", 1)).call()).isEqualTo("int 1");
    }

    @Test
    void mistakesAreNamed() throws Exception {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> toAda.with("nmae", "x"))
                .withMessageContainingAll("'nmae'", "String name");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> toAda.call("Hi", 1.5))
                .withMessageContainingAll("'times'", "Double");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> toAda.call("Hi", null))
                .withMessageContainingAll("'times'", "null");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> toAda.call("Hi"))
                .withMessageContaining("needs 2 more, not 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> toAda.returning(Integer.class))
                .withMessageContaining("returns java.lang.String");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> curryByName(Greeter.class, "greet", Map.of()))
                .withMessageContaining("no static method 'greet'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> curryByName("text", "substring", Map.of("beginIndex", 1)))
                .withMessageContaining("-parameters");
        Method fail = Greeter.class.getDeclaredMethod("fail", Exception.class);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> curryByName("text", fail, Map.of()))
                .withMessageStartingWith("target must be");
    }

    @Test
    void failuresPassThroughAndAnInterruptKeepsItsFlag() {
        CurriedMethod<Object> fail = curryByName(new Greeter(), "fail", Map.of());
        Exception unchecked = new IllegalStateException();
        assertThatThrownBy(() -> fail.call(unchecked)).isSameAs(unchecked);
        Throwable thrown = catchThrowable(() -> fail.call(new InterruptedException()));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(thrown)
                .isInstanceOf(UndeclaredThrowableException.class)
                .hasCauseInstanceOf(InterruptedException.class);
    }
}
