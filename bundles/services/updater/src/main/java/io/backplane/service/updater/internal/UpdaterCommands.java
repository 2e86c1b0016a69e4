package io.backplane.service.updater.internal;

import io.backplane.platform.Command;
import io.backplane.platform.Platform;
import io.backplane.platform.Terminal;
import io.backplane.setting.Names;
import io.backplane.store.Launch;
import io.backplane.store.Store;
import io.backplane.update.Updater;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The updater's commands. */
@Component(name = "io.backplane.service.updater.internal.Commands")
@Names({"keygen", "trust", "pack", "install", "rollback", "history"})
public final class UpdaterCommands implements Command {
    private final Updater updater;
    private final Store store;
    private final Imports imports;
    private final boolean offline;

    @Activate
    public UpdaterCommands(BundleContext context, @Reference Updater updater, @Reference Launch launch) {
        this.updater = updater;
        store = launch.store();
        imports = new Imports(context, store);
        offline = Boolean.parseBoolean(context.getProperty(Platform.OFFLINE));
    }

    @Override
    public Callable<Integer> create(String name, Terminal terminal) {
        return switch (name) {
            case "keygen" -> new KeygenCommand(terminal);
            case "trust" -> new TrustCommand(Keyring.of(store), terminal);
            case "pack" -> new PackCommand(imports, terminal);
            case "install" -> new InstallCommand(updater, offline, terminal);
            case "rollback" -> new RollbackCommand(updater, terminal);
            default -> new HistoryCommand(updater, terminal);
        };
    }
}
