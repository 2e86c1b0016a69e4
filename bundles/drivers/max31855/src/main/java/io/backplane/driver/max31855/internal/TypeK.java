package io.backplane.driver.max31855.internal;

/** The voltage of a type K thermocouple, by NIST's reference function for ITS-90. */
final class TypeK {
    /** What the MAX31855K takes the curve to be. */
    static final double MILLIVOLTS_PER_KELVIN = 0.041276;

    private static final double[] BELOW_ZERO = {
        0,
        0.394501280250e-1,
        0.236223735980e-4,
        -0.328589067840e-6,
        -0.499048287770e-8,
        -0.675090591730e-10,
        -0.574103274280e-12,
        -0.310888728940e-14,
        -0.104516093650e-16,
        -0.198892668780e-19,
        -0.163226974860e-22
    };
    private static final double[] ABOVE_ZERO = {
        -0.176004136860e-1,
        0.389212049750e-1,
        0.185587700320e-4,
        -0.994575928740e-7,
        0.318409457190e-9,
        -0.560728448890e-12,
        0.560750590590e-15,
        -0.320207200030e-18,
        0.971511471520e-22,
        -0.121047212750e-25
    };
    private static final double COLDEST = -270;
    private static final double HOTTEST = 1372;

    private TypeK() {}

    static double millivolts(double celsius) {
        double[] terms = celsius < 0 ? BELOW_ZERO : ABOVE_ZERO;
        double sum = 0;
        for (int power = terms.length - 1; power >= 0; power--) {
            sum = sum * celsius + terms[power];
        }
        return celsius < 0 ? sum : sum + 0.1185976 * Math.exp(-0.1183432e-3 * Math.pow(celsius - 126.9686, 2));
    }

    /** Returns the temperature for what the chip gave, to 0.01 K, or NaN if the curve has none. */
    static double celsius(double linear, double coldJunction) {
        double wanted = (linear - coldJunction) * MILLIVOLTS_PER_KELVIN + millivolts(coldJunction);
        double low = COLDEST;
        double high = HOTTEST;
        if (wanted < millivolts(low) || wanted > millivolts(high)) {
            return Double.NaN;
        }
        while (high - low > 0.001) {
            double middle = (low + high) / 2;
            if (millivolts(middle) < wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.round(100 * low) / 100.0;
    }
}
