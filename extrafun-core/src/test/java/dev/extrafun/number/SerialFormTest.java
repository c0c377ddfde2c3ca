package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.math.RoundingMode;
import org.junit.jupiter.api.Test;

/** Every {@link Number} is serializable, so these may lie in users' sessions and caches. */
class SerialFormTest {

    static Number[] values() {
        return new Number[] {
            BigFloat.parse("-2.1e-400", 100, RoundingMode.UP),
            BigFloat.NaN,
            BigFloat.ZERO.negate(),
            Float16.of(0.1),
            Int128.MIN_VALUE,
            UInt128.fromBits(1, 2),
            Unsigned.of((byte) -1),
            Unsigned.of((short) -2),
            Unsigned.of(-3),
            Unsigned.of(-4L)
        };
    }

    @Test
    void theFirstFormStillOpens() throws Exception {
        assertHoldsTheValues(getClass().getResourceAsStream("numbers-v1.ser"));
    }

    @Test
    void valuesRoundTrip() throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(values());
        }
        assertHoldsTheValues(new ByteArrayInputStream(bytes.toByteArray()));
    }

    private static void assertHoldsTheValues(InputStream stored) throws Exception {
        try (ObjectInputStream in = new ObjectInputStream(stored)) {
            Number[] read = (Number[]) in.readObject();
            assertThat(read).containsExactly(values());
            assertThat(((BigFloat) read[0]).precision()).isEqualTo(100);
        }
    }
}
