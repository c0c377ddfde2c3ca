package dev.extrafun.function;

import static dev.extrafun.function.Signatures.hasSignature;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.time.DayOfWeek;
import java.time.Month;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignaturesTest {

    interface Takes {
        void takeByte(byte value);

        void takeShort(short value);

        void takeChar(char value);

        void takeInt(int value);

        void takeLong(long value);

        void takeFloat(float value);

        void takeDouble(double value);

        void takeBoolean(boolean value);

        void boxed(Long value);

        void number(Number value);

        void many(String first, long... rest);
    }

    interface Names extends List<String> {}

    @ParameterizedTest
    @CsvSource({
        "byte, java.lang.Byte, Byte Short Int Long Float Double",
        "short, java.lang.Short, Short Int Long Float Double",
        "char, java.lang.Character, Char Int Long Float Double",
        "int, java.lang.Integer, Int Long Float Double",
        "long, java.lang.Long, Long Float Double",
        "float, java.lang.Float, Float Double",
        "double, java.lang.Double, Double",
        "boolean, java.lang.Boolean, Boolean"
    })
    void primitivesAndTheirWrappersWiden(Class<?> primitive, Class<?> wrapper, String accepted) {
        for (Class<?> argument : List.of(primitive, wrapper)) {
            assertThat(Stream.of("Byte", "Short", "Char", "Int", "Long", "Float", "Double", "Boolean")
                            .filter(name -> hasSignature(Takes.class, "take" + name, argument))
                            .collect(Collectors.joining(" ")))
                    .isEqualTo(accepted);
        }
    }

    @Test
    void boxingMayPrecedeSubtypingButNotFollowWidening() {
        assertThat(hasSignature(Takes.class, "number", int.class)).isTrue();
        assertThat(hasSignature(Takes.class, "boxed", long.class)).isTrue();
        assertThat(hasSignature(Takes.class, "boxed", int.class)).isFalse();
        assertThat(hasSignature(Takes.class, "takeInt", Number.class)).isFalse();
    }

    @Test
    void varargsTakeNoneSeveralOrAnArray() {
        assertThat(hasSignature(Takes.class, "many", String.class)).isTrue();
        assertThat(hasSignature(Takes.class, "many", String.class, int.class, Long.class))
                .isTrue();
        assertThat(hasSignature(Takes.class, "many", String.class, long[].class))
                .isTrue();
        assertThat(hasSignature(Takes.class, "many", String.class, int[].class)).isFalse();
        assertThat(hasSignature(Takes.class, "many")).isFalse();
    }

    @Test
    void typeArgumentsOfSupertypesCount() {
        assertThat(hasSignature(String.class, "compareTo", String.class)).isTrue();
        assertThat(hasSignature(String.class, "compareTo", Integer.class)).isFalse();
        assertThat(hasSignature(Names.class, "add", String.class)).isTrue();
        assertThat(hasSignature(Names.class, "add", Integer.class)).isFalse();
        assertThat(hasSignature(DayOfWeek.class, "compareTo", Month.class)).isFalse();
    }

    @Test
    void membersAreThoseThatACallerSees() {
        assertThat(hasSignature(StringBuilder.class, "setLength", int.class)).isTrue();
        assertThat(hasSignature(Runnable.class, "toString")).isTrue();
        assertThat(hasSignature(List.class, "of")).isTrue();
        assertThat(hasSignature(ArrayList.class, "of")).isFalse();
        assertThat(hasSignature(String.class, "clone")).isFalse();
    }

    @Test
    void badArgumentTypesAreNamed() {
        assertThatNullPointerException()
                .isThrownBy(() -> hasSignature(List.class, "add", int.class, null))
                .withMessage("argumentTypes[1]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> hasSignature(List.class, "add", void.class))
                .withMessageContaining("argumentTypes[0]");
    }
}
