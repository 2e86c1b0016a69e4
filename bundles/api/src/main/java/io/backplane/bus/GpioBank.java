package io.backplane.bus;

import io.backplane.port.EdgeListener;
import io.backplane.port.Port;
import io.backplane.port.Subscription;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The lines of one GPIO chip, for changing or reading several in one call. This is the primitive of GPIO backends and
 * expanders, which get their single lines from {@link #line}.
 *
 * <p>Lines are named in groups of 1 to 64 offsets; bit {@code i} of a value belongs to {@code lines[i]}. A group is
 * used as it was configured. Configuring a line that is part of a different group, or is in use on its own, fails as
 * {@code BUSY}.
 */
@ConsumerType
public interface GpioBank extends Port {
    /** The name under which a device offers its bank, beside the lines {@code 0}, {@code 1} and so on. */
    String PORT = "lines";

    /** Takes a group of lines, as {@link GpioLine#configure} does for one. */
    void configure(int[] lines, GpioConfig config, long levels);

    /** Reads the levels on a group's pins. */
    long get(int[] lines);

    /** Drives a group of outputs, at the same instant where the hardware can. */
    void set(int[] lines, long levels);

    /** Gives a group back, without driving it to another level first. Does nothing if it was not taken. */
    void release(int[] lines);

    /** Reports the edges of a line that was configured as an input on its own; see {@link GpioLine#listen}. */
    Subscription listen(int line, EdgeListener listener);

    /** Returns one line of this bank as a group of one. */
    default GpioLine line(int offset) {
        return new BankLine(this, offset);
    }
}
