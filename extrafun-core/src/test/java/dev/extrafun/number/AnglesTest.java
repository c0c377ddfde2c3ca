package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;

class AnglesTest {

    @Test
    void quarterTurnsAreExact() {
        List<Complex> corners = List.of(Complex.ONE, Complex.I, Complex.ofCartesian(-1, 0), Complex.ofCartesian(0, -1));
        for (int quarters = -1_000; quarters <= 1_000; quarters++) {
            assertThat(List.of(Angles.cis(quarters * Math.PI / 2), Angles.unit(90.0 * quarters)))
                    .containsOnly(corners.get(quarters & 3));
        }
        assertThat(Angles.polar(-2, 90)).isEqualTo(Complex.ofCartesian(0, -2));
        assertThat(Angles.polar(Double.POSITIVE_INFINITY, 90))
                .isEqualTo(Complex.ofCartesian(0, Double.POSITIVE_INFINITY));
    }

    @Test
    void otherAnglesFollowSineAndCosine() {
        for (double degrees = -720; degrees <= 720; degrees += 7.5) {
            Complex expected = Complex.ofPolar(3, Math.toRadians(degrees));
            assertThat(Angles.polar(3, degrees).subtract(expected).abs()).isCloseTo(0, within(1e-14));
        }
        assertThat(Angles.unit(60).getReal()).isEqualTo(0.5);
        assertThat(Angles.unit(135).getImaginary()).isEqualTo(-Angles.unit(135).getReal());
        assertThat(Angles.cis(1e22).getImaginary()).isEqualTo(-0.8522008497671888);
        assertThat(Angles.cis(1e-20).getImaginary()).isEqualTo(1e-20);
    }

    @Test
    void wholeTurnsCostNoAccuracy() {
        assertThat(Angles.unit(360e12 + 17)).isEqualTo(Angles.unit(17));
    }

    @Test
    void anAngleThatIsNotFiniteGivesNan() {
        for (double angle : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
            assertThat(List.of(Angles.cis(angle), Angles.unit(angle)))
                    .containsOnly(Complex.ofCartesian(Double.NaN, Double.NaN));
        }
    }
}
