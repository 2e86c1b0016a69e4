package io.backplane.driver;

import io.backplane.port.HardwareException;
import io.backplane.setting.Setting;

/** For a fan controller that counts its own clock over some pulses of a tachometer, so that a slower fan counts more. */
public final class TachCount {
    /** The tachometer's pulses in one turn of the fan. */
    public static final Setting<Integer> PULSES =
            Setting.integer("pulses", 1, 4, "Tachometer pulses per turn").orElse("2");

    private TachCount() {}

    /**
     * Returns the speed for a count. A count of 0 fails as {@code BAD_DATA}.
     *
     * @param overflow the least count that means that the fan stands
     * @param countAtOneRpm what the chip would count if the fan turned once a minute
     */
    public static double rpm(int count, int overflow, double countAtOneRpm) {
        if (count == 0) {
            throw new HardwareException(
                    HardwareException.Kind.BAD_DATA, "the tachometer is too fast to count; check it for noise");
        }
        return count >= overflow ? 0 : countAtOneRpm / count;
    }
}
