package io.backplane.driver;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.setting.Setting;
import java.time.Duration;

/** The line to a chip's reset pin, which is active low. */
public final class ResetLine {
    /** The line, which a wiring may leave out. */
    public static final Setting<String> LINE = Setting.port(
                    "reset", GpioLine.class, "The reset line, if the module has one")
            .optional();

    private static final Duration PULSE = Duration.ofMillis(2);

    private ResetLine() {}

    /**
     * Resets the chip of a device that declared {@link #LINE} at its first opening, and at later ones only holds the line
     * high, so that a swap disturbs nothing. It keeps the variable {@code was-reset}.
     *
     * @param recovery how long the chip needs after a reset
     */
    public static void pulseOnce(DeviceContext context, Duration recovery) {
        context.findPort(LINE, GpioLine.class).ifPresent(line -> {
            Variable done = context.kept("was-reset", 0);
            line.configure(GpioConfig.OUTPUT, done.get() != 0);
            if (done.get() == 0) {
                context.time().sleep(PULSE);
                line.set(true);
                context.time().sleep(recovery);
                done.set(1);
            }
        });
    }
}
