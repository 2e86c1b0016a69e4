package io.backplane.service.systemd.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.linux.Datagram;
import io.backplane.platform.Platform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/** Does nothing, and so loads no native code, unless systemd is listening. */
public final class Activator implements BundleActivator {
    @Override
    public void start(BundleContext context) {
        String socket = System.getenv("NOTIFY_SOCKET");
        if (socket == null || socket.isEmpty() || Boolean.parseBoolean(context.getProperty(Platform.OFFLINE))) {
            return;
        }
        Path commands = Path.of(context.getProperty(Platform.HOME), "backplane.sock");
        Notifier notifier =
                new Notifier(message -> Datagram.send(socket, message.getBytes(UTF_8)), () -> Files.exists(commands));
        context.registerService(
                Runnable.class, notifier, FrameworkUtil.asDictionary(Map.of("backplane.role", "watchdog")));
    }

    @Override
    public void stop(BundleContext context) {}
}
