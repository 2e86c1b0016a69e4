package io.backplane.service.modbus.internal;

import io.backplane.platform.Command;
import io.backplane.platform.Platform;
import io.backplane.platform.Terminal;
import io.backplane.setting.Names;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Offers {@code backplane modbus}. */
@Component
@Names("modbus")
public final class ModbusCommands implements Command {
    private final BundleContext bundle;
    private final Platform platform;

    @Activate
    public ModbusCommands(BundleContext bundle, @Reference(name = "platform") Platform platform) {
        this.bundle = bundle;
        this.platform = platform;
    }

    @Override
    public Callable<Integer> create(String name, Terminal terminal) {
        return new ModbusCommand(platform, terminal, new RegisterLists(bundle));
    }
}
