package io.backplane.service.embedding.internal;

import io.backplane.platform.Command;
import io.backplane.platform.Terminal;
import java.util.Dictionary;
import java.util.Map;
import java.util.concurrent.Callable;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;

/** Outranks the commands that need the launcher, and says what to do instead. */
final class AbsentCommands implements Command {
    private static final String UPGRADES = "change bundles by the host's own means";
    private static final Map<String, String> ADVICE = Map.of(
            "install", UPGRADES,
            "rollback", UPGRADES,
            "history", UPGRADES,
            "trust", UPGRADES,
            "logs", "the host has the log",
            "shell", "use the host's shell",
            "dashboard", "use commands");

    static Dictionary<String, ?> properties() {
        return FrameworkUtil.asDictionary(Map.<String, Object>of(
                "backplane.names",
                ADVICE.keySet().toArray(String[]::new),
                Constants.SERVICE_RANKING,
                Integer.MAX_VALUE));
    }

    @Override
    public Callable<Integer> create(String name, Terminal terminal) {
        throw new UnsupportedOperationException(
                "An embedded platform has no '" + name + "'; " + ADVICE.get(name) + ".");
    }
}
