package io.backplane.service.scaffold.internal;

import io.backplane.platform.Command;
import io.backplane.platform.Platform;
import io.backplane.platform.Terminal;
import io.backplane.setting.Names;
import java.util.concurrent.Callable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Offers {@code backplane new}. */
@Component
@Names("new")
public final class Scaffold implements Command {
    private final Platform platform;

    @Activate
    public Scaffold(@Reference(name = "platform") Platform platform) {
        this.platform = platform;
    }

    @Override
    public Callable<Integer> create(String name, Terminal terminal) {
        return new NewCommand(platform, terminal);
    }
}
