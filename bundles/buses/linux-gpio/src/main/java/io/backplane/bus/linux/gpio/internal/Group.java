package io.backplane.bus.linux.gpio.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.port.EdgeListener;
import io.backplane.port.Subscription;

/** Lines that were taken together. Bit {@code i} of a value belongs to the group's line {@code i}. */
interface Group {
    void configure(GpioConfig config, long levels);

    long get();

    void set(long levels);

    /** Reports the edges of a lone input, in place of any earlier listener. */
    Subscription listen(EdgeListener listener);

    /** Gives the lines back to the kernel. */
    void release();

    /** Ends this group's threads, and leaves the lines as they are for a successor. */
    void handOver();
}
