package io.backplane.service.embedding.internal;

import io.backplane.platform.Command;
import io.backplane.platform.Platform;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.InvalidSyntaxException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The platform runs for as long as this bundle does. */
public final class Activator implements BundleActivator {
    private static final Logger LOG = LoggerFactory.getLogger(Activator.class);

    /** The latest comes first, so the outputs are safe before the home folder is free for another platform. */
    private final Deque<Closeable> held = new ArrayDeque<>();

    @Override
    public void start(BundleContext context) throws BundleException, InvalidSyntaxException {
        try {
            Path home = HostSettings.check(context::getProperty).home();
            held.push(HomeLock.take(home));
            context.registerService(Command.class, new AbsentCommands(), AbsentCommands.properties());
            held.push(Commands.listen(context, home));
            CoreControl core = new CoreControl(context);
            held.push(ExitHook.add(core));
            held.push(core);
            core.start();
            LOG.info(
                    "Backplane is running in {}{}",
                    home,
                    Boolean.parseBoolean(context.getProperty(Platform.SIMULATE)) ? ", simulated" : "");
        } catch (IOException | BundleException | RuntimeException e) {
            stop(context);
            throw new BundleException("Backplane does not start: " + e.getMessage(), e);
        }
    }

    @Override
    public void stop(BundleContext context) {
        while (!held.isEmpty()) {
            try {
                held.pop().close();
            } catch (IOException e) {
                LOG.error("Backplane does not stop in order: {}", e.getMessage());
            }
        }
    }
}
