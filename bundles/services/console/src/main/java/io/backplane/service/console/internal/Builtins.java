package io.backplane.service.console.internal;

import io.backplane.platform.Command;
import io.backplane.platform.Platform;
import io.backplane.platform.Terminal;
import io.backplane.setting.Names;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The commands that every unit has. */
@Component
@Names({
    "check",
    "status",
    "ports",
    "drivers",
    "read",
    "write",
    "release",
    "why",
    "watch",
    "reload",
    "i2c",
    "spi",
    "can",
    "sim",
    "discover",
    "doctor",
    "safe",
    "logs",
    "shell",
    "alarms",
    "ack",
    "audit"
})
public final class Builtins implements Command {
    private final BundleContext framework;
    private final Platform platform;

    @Activate
    public Builtins(BundleContext context, @Reference Platform platform) {
        this.framework = context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).getBundleContext();
        this.platform = platform;
    }

    @Override
    public Callable<Integer> create(String name, Terminal terminal) {
        CommandContext session = new CommandContext(framework, platform, terminal);
        return switch (name) {
            case "check" -> new CheckCommand(session);
            case "status" -> new StatusCommand(session);
            case "ports" -> new PortsCommand(session);
            case "drivers" -> new DriversCommand(session);
            case "read" -> new ReadCommand(session);
            case "write" -> new WriteCommand(session);
            case "release" -> new ReleaseCommand(session);
            case "why" -> new WhyCommand(session);
            case "alarms" -> new AlarmsCommand(session);
            case "ack" -> new AckCommand(session);
            case "audit" -> new AuditCommand(session);
            case "watch" -> new WatchCommand(session);
            case "reload" -> new ReloadCommand(session);
            case "i2c" -> new I2cCommand(session);
            case "spi" -> new SpiCommand(session);
            case "can" -> new CanCommand(session);
            case "sim" -> new SimCommand(session);
            case "discover" -> new DiscoverCommand(session);
            case "doctor" -> new DoctorCommand(session);
            case "safe" -> new SafeCommand(session);
            case "logs" -> new LogsCommand(session);
            case "shell" -> new ShellCommand(session);
            default -> throw new IllegalArgumentException("There is no command '" + name + "'.");
        };
    }
}
