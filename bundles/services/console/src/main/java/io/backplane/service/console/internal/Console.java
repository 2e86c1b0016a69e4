package io.backplane.service.console.internal;

import io.backplane.client.wire.Link;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.osgi.annotation.bundle.Header;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves one command for each connection that the launcher hands it. */
@Header(name = "Backplane-Shelf", value = "command")
@Component(service = BiConsumer.class, property = "backplane.role=console")
public final class Console implements BiConsumer<ReadableByteChannel, WritableByteChannel> {
    private static final Logger LOG = LoggerFactory.getLogger(Console.class);

    private final BundleContext own;
    private final AtomicInteger serving = new AtomicInteger();

    /** The framework's context stays valid, and keeps a command's service, when this bundle is swapped under it. */
    private final BundleContext framework;

    @Activate
    public Console(BundleContext context) {
        own = context;
        framework = context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).getBundleContext();
    }

    @Override
    public void accept(ReadableByteChannel in, WritableByteChannel out) {
        serving.incrementAndGet();
        try {
            RemoteTerminal.serve(new Link(in, out), (args, terminal) -> {
                try (Commands commands = new Commands(framework, args.isEmpty() ? "" : args.get(0))) {
                    return new Invocation(commands, terminal).run(args);
                }
            });
        } catch (IOException e) {
            LOG.debug("A command's user went away", e);
        } finally {
            serving.decrementAndGet();
        }
    }

    /** A removed bundle can load no more classes, and the commands under way, its own upgrade among them, go on. */
    @Deactivate
    void loadWhatIsLeft() {
        Bundle bundle = own.getBundle();
        if (serving.get() == 0 || framework.getBundle().getState() != Bundle.ACTIVE) {
            return;
        }
        int local = BundleWiring.LISTRESOURCES_LOCAL | BundleWiring.LISTRESOURCES_RECURSE;
        for (String file : bundle.adapt(BundleWiring.class).listResources("/", "*.class", local)) {
            try {
                bundle.loadClass(file.substring(0, file.lastIndexOf('.')).replace('/', '.'));
            } catch (ClassNotFoundException | LinkageError e) {
                LOG.debug("{} needs an optional package that is absent", file, e);
            }
        }
    }
}
