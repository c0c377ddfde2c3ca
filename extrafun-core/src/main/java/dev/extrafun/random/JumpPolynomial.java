package dev.extrafun.random;

import java.util.BitSet;

/** The polynomial that moves {@link Dsfmt} ahead, loaded by the first jump. */
final class JumpPolynomial {

    static final double STEPS = 1e20;
    static final BitSet COEFFICIENTS = load();

    private JumpPolynomial() {}

    private static BitSet load() {
        String hex = String.join("", Tables.lines("jump-polynomial.txt"));
        BitSet coefficients = new BitSet();
        for (int degree = 0; degree < 4 * hex.length(); degree++) {
            int digit = Character.digit(hex.charAt(degree / 4), 16);
            coefficients.set(degree, ((digit >> (degree % 4)) & 1) != 0);
        }
        return coefficients;
    }
}
