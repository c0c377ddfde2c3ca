package dev.extrafun.random;

import java.util.List;

/**
 * Normal and exponential draws by Marsaglia and Tsang's method: 256 layers of equal area cover the density, and nearly
 * every draw falls in the part of a layer that lies wholly under it. {@link StrictMath} keeps the rest reproducible.
 */
final class Ziggurat {

    private static final int LAYERS = 256;
    private static final double NORMAL_TAIL = 3.654152885361009;
    private static final double EXPONENTIAL_TAIL = 7.69711747013105;

    private static final Ziggurat NORMAL;
    private static final Ziggurat EXPONENTIAL;

    static {
        List<String> rows = Tables.lines("ziggurat.tsv");
        NORMAL = new Ziggurat(rows, 1);
        EXPONENTIAL = new Ziggurat(rows, 4);
    }

    /** Draws below this bound are under the density for certain. */
    private final long[] inner = new long[LAYERS];

    private final double[] scale = new double[LAYERS];
    private final double[] height = new double[LAYERS];

    private Ziggurat(List<String> rows, int firstColumn) {
        for (int layer = 0; layer < LAYERS; layer++) {
            String[] cells = rows.get(layer).split("\t", -1);
            inner[layer] = Long.parseLong(cells[firstColumn]);
            scale[layer] = Double.parseDouble(cells[firstColumn + 1]);
            height[layer] = Double.parseDouble(cells[firstColumn + 2]);
        }
    }

    static double normal(Dsfmt source) {
        while (true) {
            long bits = source.nextFraction();
            long magnitude = bits >>> 1;
            int layer = (int) (magnitude & (LAYERS - 1));
            double x = ((bits & 1) == 0 ? magnitude : -magnitude) * NORMAL.scale[layer];
            if (magnitude < NORMAL.inner[layer]) {
                return x;
            }
            if (layer == 0) {
                return (magnitude & LAYERS) == 0 ? normalTail(source) : -normalTail(source);
            }
            if (NORMAL.heightIn(layer, source) < StrictMath.exp(-0.5 * x * x)) {
                return x;
            }
        }
    }

    private static double normalTail(Dsfmt source) {
        while (true) {
            double beyond = -(1 / NORMAL_TAIL) * StrictMath.log(source.nextUniform());
            double trial = -StrictMath.log(source.nextUniform());
            if (2 * trial > beyond * beyond) {
                return NORMAL_TAIL + beyond;
            }
        }
    }

    static double exponential(Dsfmt source) {
        while (true) {
            long bits = source.nextFraction();
            int layer = (int) (bits & (LAYERS - 1));
            double x = bits * EXPONENTIAL.scale[layer];
            if (bits < EXPONENTIAL.inner[layer]) {
                return x;
            }
            if (layer == 0) {
                return EXPONENTIAL_TAIL - StrictMath.log(source.nextUniform());
            }
            if (EXPONENTIAL.heightIn(layer, source) < StrictMath.exp(-x)) {
                return x;
            }
        }
    }

    private double heightIn(int layer, Dsfmt source) {
        return (height[layer - 1] - height[layer]) * source.nextUniform() + height[layer];
    }
}
