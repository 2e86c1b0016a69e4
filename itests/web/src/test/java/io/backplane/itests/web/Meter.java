package io.backplane.itests.web;

import io.backplane.platform.Command;
import io.backplane.platform.Platform;
import io.backplane.platform.Tap;
import io.backplane.platform.Terminal;
import io.backplane.port.Sensor;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;

/** A command that runs inside the unit, and prints what a thousand sensor reads allocate there. */
public final class Meter implements Command {
    @Override
    public Callable<Integer> create(String name, Terminal terminal) {
        return new Run(terminal);
    }

    @picocli.CommandLine.Command(name = "meter", description = "Counts taps and allocated bytes.")
    private record Run(Terminal terminal) implements Callable<Integer> {
        @Override
        public Integer call() throws InvalidSyntaxException {
            BundleContext context = FrameworkUtil.getBundle(Meter.class).getBundleContext();
            Sensor sensor = context.getService(context.getServiceReference(Platform.class))
                    .port("spare.temperature", Sensor.class);
            var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
            long least = Long.MAX_VALUE;
            for (int round = 0; round < 3; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int i = 0; i < 1000; i++) {
                    sensor.read();
                }
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
            terminal.out().println(context.getServiceReferences(Tap.class, null).size() + " taps, " + least + " bytes");
            return 0;
        }
    }
}
