package io.backplane.launcher;

import io.backplane.client.CommandSocket;
import io.backplane.logging.Log;
import io.backplane.store.Causes;
import io.backplane.store.Launch;
import io.backplane.store.Ledger;
import io.backplane.store.Lineup;
import io.backplane.store.RealDisk;
import io.backplane.store.Selection;
import io.backplane.store.Store;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The {@code run} command. An upgrade that needs a restart gets a new framework in the same process, so it depends on
 * no supervisor; only a crash or a hang does.
 */
final class Run {
    private static final Logger LOG = LoggerFactory.getLogger(Run.class);

    /** Lets the reply to whoever asked for a restart get out. */
    private static final Duration REPLY_TIME = Duration.ofMillis(1500);

    /** How long, beyond its probation, a release on trial has to commit itself. */
    private static final Duration TRIAL_LIMIT = Duration.ofSeconds(Long.getLong("backplane.trial.seconds", 300));

    private final Store store;
    private final Home home;
    private final RunOptions options;
    private final AtomicBoolean restarting = new AtomicBoolean();
    private final AtomicBoolean ending = new AtomicBoolean();
    private volatile @Nullable Container container;
    private volatile @Nullable CommandSocket socket;

    private Run(Store store, Home home, RunOptions options) {
        this.store = store;
        this.home = home;
        this.options = options;
    }

    /** Runs until the framework stops, and returns the exit status. A signal ends the process from within. */
    static int until(Path installation, Home home, RunOptions options) throws IOException, InterruptedException {
        // A home folder in a newer format is refused before even its lock is written.
        Store.open(home.folder(), installation, new RealDisk());
        try (Closeable unused = home.lock()) {
            Log.system().keepIn(home.folder());
            Store store = Store.open(home.folder(), installation, new RealDisk());
            Selection.repair(store, LOG::warn);
            Run run = new Run(store, home, options);
            Runtime.getRuntime().addShutdownHook(new Thread(run::onSignal, "backplane-stop"));
            try {
                return run.serve(installation);
            } finally {
                if (run.ending.getAndSet(true)) {
                    // The signal's thread ends the process; what failed here failed because it stopped the framework.
                    Thread.currentThread().join();
                }
                run.stop();
            }
        }
    }

    private int serve(Path installation) throws IOException, InterruptedException {
        long began = System.nanoTime();
        do {
            restarting.set(false);
            Optional<Container> started = start();
            if (started.isEmpty()) {
                return 1;
            }
            ClassArchive.tend(installation, home, Duration.ofNanos(System.nanoTime() - began));
            started.get().awaitStop();
            stop();
        } while (restarting.get() && !ending.get());
        return 0;
    }

    /** Starts the best release that works, or prints what is wrong with the wiring. */
    private Optional<Container> start() throws IOException {
        Selection selection = Selection.forBoot(store, LOG::warn);
        while (true) {
            Lineup lineup = selection.next();
            selection.trial().ifPresent(this::limit);
            Container started;
            List<String> problems;
            try {
                started = startBundles(lineup);
                problems = applyWiring(started);
                // The unit's own wiring file can be corrected, but one inside a release cannot.
                if (!problems.isEmpty()
                        && (selection.trial().isPresent() || lineup.wiring().isPresent())) {
                    throw new IOException(String.join("\n", problems));
                }
            } catch (IOException e) {
                if (ending.get()) {
                    throw e;
                }
                stop();
                restarting.set(false);
                selection.reject(Causes.of(e));
                continue;
            }
            if (!problems.isEmpty()) {
                problems.forEach(System.err::println);
                return Optional.empty();
            }
            selection.accept();
            listen(started);
            home.remember(options);
            announce(Ledger.idOf(selection.releases()), lineup);
            started.role("updater").ifPresent(updater -> ((Runnable) updater).run());
            return Optional.of(started);
        }
    }

    private Container startBundles(Lineup lineup) throws IOException {
        Map<String, String> settings = options.properties(home, lineup);
        Container started =
                Container.of(Container.inUse(lineup, settings), settings, Cache.in(home, "framework", LOG::warn));
        container = started;
        store.pin(lineup);
        started.context().registerService(Launch.class, new Stage(store, home, options, started, this::restart), null);
        List<String> problems = started.start();
        if (!problems.isEmpty()) {
            throw new IOException(String.join("\n", problems));
        }
        if (started.role("start").isEmpty()) {
            throw new IOException("its core does not start");
        }
        // Without these two, nobody could ever replace the release.
        for (String role : store.ledger().trial().isPresent() ? List.of("console", "updater") : List.<String>of()) {
            if (started.role(role).isEmpty()) {
                throw new IOException("its " + role + " does not start");
            }
        }
        return started;
    }

    private static List<String> applyWiring(Container started) throws IOException {
        try {
            List<?> problems = (List<?>) ((Callable<?>) started.role("start").orElseThrow()).call();
            return problems.stream().map(String::valueOf).toList();
        } catch (Exception | LinkageError e) {
            throw new IOException("its core failed: " + Causes.of(e), e);
        }
    }

    /** A full disk has no room even for a socket, and the control loop matters more than commands. */
    private void listen(Container started) {
        try {
            socket = CommandSocket.open(home.folder(), started::console);
        } catch (IOException e) {
            LOG.error("No command can reach the platform until it is restarted: {}", Causes.of(e));
        }
    }

    private void announce(String release, Lineup lineup) {
        LOG.info("Release {} is running in {}{}", release, home.folder(), options.simulate() ? ", simulated" : "");
        if (lineup.wiring().isPresent() && options.wiring().isPresent()) {
            LOG.info(
                    "It carries its own wiring, so {} is not used",
                    options.wiring().get());
        } else if (lineup.wiring().isEmpty() && options.wiring().isEmpty()) {
            LOG.info("There is no wiring, so only the board's own ports exist; name one with --wiring");
        }
    }

    /** The release on trial commits itself, so one that hangs has to be ended from outside. */
    private void limit(Ledger.Trial trial) {
        Duration limit = trial.probation().plus(TRIAL_LIMIT);
        later(limit, "backplane-trial", () -> {
            if (store.ledger().trial().filter(trial::equals).isPresent()) {
                LOG.error("The release on trial hangs; going back");
                store.impose(ledger -> ledger.rolledBack("it had not proved itself after " + limit.toSeconds() + " s"));
                Container hung = container;
                restart();
                later(Container.STOP_LIMIT, "backplane-trial", () -> {
                    if (Objects.equals(container, hung)) {
                        end(1);
                    }
                });
            }
        });
    }

    private void restart() {
        Container old = container;
        if (old != null && !restarting.getAndSet(true)) {
            LOG.info("Restarting");
            later(REPLY_TIME, "backplane-restart", () -> {
                if (!old.stop()) {
                    LOG.error("The framework does not stop; exiting, so that it can be started afresh");
                    halt(1);
                }
            });
        }
    }

    private void onSignal() {
        end(0);
    }

    private void end(int status) {
        if (!ending.getAndSet(true)) {
            LOG.info("Stopping");
            halt(stop() ? status : 1);
        }
    }

    /** A stop that was asked for is a success, whereas the JVM would report the signal. */
    private static void halt(int status) {
        Log.system().flush();
        Runtime.getRuntime().halt(status);
    }

    private boolean stop() {
        CommandSocket open = socket;
        Container running = container;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            LOG.warn("The command socket is left behind: {}", Causes.of(e));
        }
        return running == null || running.stop();
    }

    static void later(Duration delay, String name, Runnable work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        Thread.sleep(delay.toMillis());
                        work.run();
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    }
                },
                name);
        thread.setDaemon(true);
        thread.setContextClassLoader(null);
        thread.start();
    }
}
