package io.backplane.app.fancontroller.internal;

import io.backplane.setting.Settings;

/** Proportional and integral control of a speed between a minimum and 100 %. A positive error means too hot. */
final class PiLaw {
    static final double FULL = 100;

    private final double gain;
    private final double integralSeconds;
    private final double minimum;
    private double integral;

    PiLaw(Settings settings) {
        gain = settings.get(FanApplication.GAIN);
        integralSeconds = settings.get(FanApplication.INTEGRAL_TIME).toNanos() / 1e9;
        minimum = settings.get(FanApplication.MINIMUM);
    }

    /**
     * Takes over a fan, and returns its speed. The integral never leaves the range of speeds, so any speed that this
     * law can have set for this error is kept, while a slow fan in a hot unit speeds up at once.
     */
    double adopt(double speed, double error) {
        double wanted = speed - gain * error;
        integral = limit(wanted);
        return limit(integral == wanted ? speed : integral + gain * error);
    }

    double next(double error, double seconds) {
        double proportional = gain * error;
        double wanted = integral + proportional * seconds / integralSeconds;
        // Anti-windup: the integral moves only as far as it takes to bring the speed to its limit.
        integral = error > 0
                ? Math.max(integral, Math.min(wanted, FULL - proportional))
                : Math.min(integral, Math.max(wanted, minimum - proportional));
        return limit(integral + proportional);
    }

    private double limit(double speed) {
        return Math.max(minimum, Math.min(FULL, speed));
    }
}
