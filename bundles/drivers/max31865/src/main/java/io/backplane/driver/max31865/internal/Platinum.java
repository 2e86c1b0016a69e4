package io.backplane.driver.max31865.internal;

/** The resistance of platinum by IEC 60751: the Callendar-Van Dusen equation. */
final class Platinum {
    private static final double A = 3.9083e-3;
    private static final double B = -5.775e-7;
    private static final double C = -4.183e-12;

    private Platinum() {}

    /** Returns the resistance as a multiple of that at 0 °C. */
    static double ratio(double celsius) {
        return 1 + A * celsius + B * celsius * celsius + cold(celsius);
    }

    /** Solves the quadratic, and then again with the small term that applies below 0 °C. */
    static double celsius(double ratio) {
        double celsius = 0;
        for (int round = 0; round < 4; round++) {
            celsius = (Math.sqrt(A * A - 4 * B * (1 + cold(celsius) - ratio)) - A) / (2 * B);
        }
        return celsius;
    }

    private static double cold(double celsius) {
        return celsius < 0 ? C * (celsius - 100) * celsius * celsius * celsius : 0;
    }
}
