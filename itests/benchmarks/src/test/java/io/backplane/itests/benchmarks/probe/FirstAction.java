package io.backplane.itests.benchmarks.probe;

import io.backplane.platform.Tap;
import io.backplane.port.HardwareException;
import org.jspecify.annotations.Nullable;

/** Prints a line when the fan controller has first written its fan. */
public final class FirstAction implements Tap {
    public static final String LINE = "first control action";

    /** The application's name in the wiring, which its threads bear. */
    static final String APPLICATION = "cooling";

    private volatile boolean seen;

    @Override
    public void output(
            String port, String caller, double value, long start, long end, @Nullable HardwareException failure) {
        if (!seen
                && failure == null
                && port.equals("fan")
                && Thread.currentThread().getName().equals(APPLICATION)) {
            seen = true;
            System.out.println(LINE);
        }
    }
}
