package io.backplane.service.systemd.internal;

import io.backplane.port.HardwareException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells systemd that the platform lives. The core runs it only while no application is overdue, so a stuck control loop
 * ends in a restart.
 */
final class Notifier implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Notifier.class);

    private final Consumer<String> systemd;
    private final BooleanSupplier takesCommands;
    private boolean ready;
    private boolean failing;

    Notifier(Consumer<String> systemd, BooleanSupplier takesCommands) {
        this.systemd = systemd;
        this.takesCommands = takesCommands;
    }

    @Override
    public synchronized void run() {
        // Whatever is ordered after the service may run a command at once.
        boolean announce = !ready && takesCommands.getAsBoolean();
        try {
            systemd.accept(announce ? "READY=1\nWATCHDOG=1" : "WATCHDOG=1");
            ready |= announce;
            failing = false;
        } catch (HardwareException e) {
            if (!failing) {
                LOG.warn("systemd cannot be notified: {}", e.getMessage());
            }
            failing = true;
        }
    }
}
