package io.backplane.launcher;

import io.backplane.client.Client;
import io.backplane.logging.Log;
import io.backplane.store.Causes;
import io.backplane.store.Launch;
import io.backplane.store.Lineup;
import io.backplane.store.RealDisk;
import io.backplane.store.Selection;
import io.backplane.store.Store;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Runs one command in a framework of its own, which applies no wiring and counts as no boot. */
final class OfflineRun {
    private OfflineRun() {}

    /** Runs a command on the unit's committed release or, if it has nothing to do with the unit, the installation's. */
    static int run(Path installation, Home home, List<String> args, boolean onUnit) throws IOException {
        if (System.getenv("BACKPLANE_LOG") == null) {
            Log.system().silence();
        }
        String command = args.isEmpty() || args.contains("--help") || args.contains("-h") ? "" : args.get(0);
        Arguments given = new Arguments(args);
        Optional<Path> wiring = given.takePath("--wiring");
        boolean simulate = given.takeFlag("--simulate");
        boolean json = given.takeFlag("--json");
        boolean toFactory = command.equals("rollback") && given.takeFlag("--factory");
        boolean plain = given.rest().equals(List.of(command));
        if (plain && wiring.isEmpty() && !simulate && command.equals("history")) {
            return StoreCommands.history(installation, home, json);
        } else if (plain && wiring.isEmpty() && !simulate && command.equals("rollback")) {
            return StoreCommands.rollback(installation, home, toFactory, json);
        }
        RunOptions last = RunOptions.parse(wiring.isPresent() ? List.of() : home.lastRun(), home);
        RunOptions options = new RunOptions(
                wiring.or(last::wiring), simulate || last.simulate(), false, Optional.empty(), Optional.empty());
        if (plain && command.equals("safe")) {
            return OfflineSafe.run(installation, home, options, wiring, json);
        }
        Store store =
                onUnit ? open(installation, home, command) : Store.empty(home.folder(), installation, new RealDisk());
        Optional<String> answer =
                store.ledger().releases().isEmpty() ? Answers.to(args, installation) : Optional.empty();
        if (answer.isPresent()) {
            System.out.writeBytes(answer.get().getBytes(StandardCharsets.UTF_8));
            System.out.flush();
            return 0;
        }
        // The console has the words for a wrong command line, and takes spellings that are not known here.
        try (Closeable unused = command.equals("rollback") ? home.lock() : () -> {}) {
            return run(store, home, options, wiring, args);
        }
    }

    private static Store open(Path installation, Home home, String command) throws IOException {
        try {
            return Store.open(home.folder(), installation, new RealDisk());
        } catch (AccessDeniedException e) {
            if (Set.of("", "help", "check", "discover", "drivers").contains(command)) {
                return Store.empty(home.folder(), installation, new RealDisk());
            }
            throw e;
        }
    }

    private static int run(Store store, Home home, RunOptions options, Optional<Path> wiring, List<String> args)
            throws IOException {
        OwnWiring own = new OwnWiring(home, options.wiring());
        Notices notices = new Notices(store, new Runs(home), own);
        if (args.contains("doctor")) {
            notices.refresh();
        }
        Selection selection = new Selection(store, System.err::println);
        while (true) {
            Lineup lineup = selection.next();
            Map<String, String> settings = options.properties(home, lineup);
            settings.put("backplane.offline", "true");
            wiring.ifPresent(file -> settings.put("backplane.wiring", file.toString()));
            Cache cache = Cache.temporary(home);
            Runtime.getRuntime().addShutdownHook(new Thread(cache::close, "backplane-cache"));
            List<String> problems;
            try (Container container = Container.of(Container.inUse(lineup, settings), settings, cache)) {
                container
                        .context()
                        .registerService(Launch.class, new Stage(store, home, options, own, container, () -> {}), null);
                container.offer("notices", Supplier.class, notices);
                problems = container.start(Allowance.COMMAND);
                if (problems.isEmpty() && container.console().isPresent()) {
                    return Client.runHere(
                            EarlierConsole.consoleOf(container, notices, own).orElseThrow(), args);
                }
            } catch (IOException e) {
                problems = List.of(Causes.of(e));
            }
            selection.reject(problems.isEmpty() ? "its console does not start" : String.join("\n", problems));
        }
    }
}
