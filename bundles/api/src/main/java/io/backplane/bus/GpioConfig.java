package io.backplane.bus;

import java.time.Duration;

/**
 * How a GPIO line is set up. Levels are always electrical; inverting is the business of the driver above.
 *
 * @param mode the direction and, for an output, how it is driven
 * @param bias the internal resistor
 * @param debounce how long an input must be steady before a change counts; zero for no filter
 */
public record GpioConfig(Mode mode, Bias bias, Duration debounce) {
    /** An input with its bias left alone. */
    public static final GpioConfig INPUT = new GpioConfig(Mode.INPUT, Bias.AS_IS, Duration.ZERO);

    /** A push-pull output. */
    public static final GpioConfig OUTPUT = new GpioConfig(Mode.PUSH_PULL, Bias.AS_IS, Duration.ZERO);

    /** The direction and drive of a line. */
    public enum Mode {
        INPUT,
        PUSH_PULL,
        OPEN_DRAIN,
        OPEN_SOURCE
    }

    /** The internal resistor of a line. */
    public enum Bias {
        AS_IS,
        NONE,
        PULL_UP,
        PULL_DOWN
    }

    public GpioConfig {
        if (debounce.isNegative() || (mode != Mode.INPUT && !debounce.isZero())) {
            throw new IllegalArgumentException("only an input can be debounced, and not by a negative time");
        }
    }

    /** Returns whether the line is driven. */
    public boolean isOutput() {
        return mode != Mode.INPUT;
    }
}
