package io.backplane.service.embedding.internal;

import io.backplane.client.CommandSocket;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.LoggerFactory;

/** Lets {@code backplane} reach the console bundle. */
final class Commands {
    private Commands() {}

    /** Opens the socket. The control loop matters more than commands, so it may fail. */
    static Closeable listen(BundleContext context, Path home) throws InvalidSyntaxException {
        ServiceTracker<Object, BiConsumer<ReadableByteChannel, WritableByteChannel>> consoles =
                new ServiceTracker<>(context, context.createFilter("(backplane.role=console)"), null);
        try {
            CommandSocket socket = CommandSocket.open(home, () -> Optional.ofNullable(consoles.getService()));
            consoles.open();
            return () -> {
                consoles.close();
                socket.close();
            };
        } catch (IOException e) {
            LoggerFactory.getLogger(Commands.class).warn("No command can reach the platform: {}", e.getMessage());
            return () -> {};
        }
    }
}
