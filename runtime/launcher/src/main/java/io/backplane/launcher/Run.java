package io.backplane.launcher;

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
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The {@code run} command. An upgrade that needs a restart gets a new framework in the same process, so it depends on
 * no supervisor; only a crash or a hang does.
 */
final class Run implements Boot.Starter {
    private static final Logger LOG = LoggerFactory.getLogger(Run.class);

    /** Lets the reply to whoever asked for a restart get out. */
    private static final Duration REPLY_TIME = Duration.ofMillis(1500);

    /** How long, beyond its probation, a release on trial has to commit itself. */
    private static final Duration TRIAL_LIMIT = Duration.ofSeconds(Long.getLong("backplane.trial.seconds", 300));

    private final Store store;
    private final Home home;
    private final RunOptions options;
    private final Runs runs;
    private final OwnWiring wiring;
    private final Notices notices;
    private final Chronicle chronicle;
    private final InService service;
    private final Ending ending;
    private final Vitals vitals;
    private final AtomicBoolean restarting = new AtomicBoolean();

    private Run(Store store, Home home, RunOptions options) {
        this.store = store;
        this.home = home;
        this.options = options;
        runs = new Runs(home);
        wiring = new OwnWiring(home, options.wiring());
        notices = new Notices(store, runs, wiring);
        chronicle = new Chronicle(store, runs, wiring, notices);
        service = new InService(home, notices, wiring);
        ending = new Ending(store, runs, chronicle, service);
        vitals = new Vitals(ending::fail);
    }

    /** Returns the exit status if nothing can be started. Otherwise a signal or a fault ends the process from within. */
    static int until(Path installation, Home home, RunOptions options) throws IOException, InterruptedException {
        // A home folder in a newer format is refused before even its lock is written.
        Store.open(home.folder(), installation, new RealDisk());
        try (Closeable unused = home.lock()) {
            Log.system().keepIn(home.folder());
            Store store = Store.open(home.folder(), installation, new RealDisk());
            Selection.repair(store, LOG::warn);
            Run run = new Run(store, home, options);
            run.runs.review(store.ledger());
            run.ending.arm();
            run.vitals.start();
            run.chronicle.start();
            try {
                run.serve(installation);
                return 1;
            } catch (RuntimeException | Error e) {
                run.ending.fail(1, "the launcher failed: " + e);
                throw e;
            } finally {
                // If another thread is ending the process, what failed here failed because it stopped the framework.
                run.ending.claim();
                run.service.stop();
                run.runs.ended(false);
            }
        }
    }

    private void serve(Path installation) throws IOException, InterruptedException {
        long began = System.nanoTime();
        do {
            restarting.set(false);
            Optional<Lineup> lineup = new Boot(store, runs, wiring, this).start();
            if (lineup.isEmpty()) {
                return;
            }
            Container started = service.container().orElseThrow();
            open(started, lineup.get());
            ClassArchive.tend(installation, home, Duration.ofNanos(System.nanoTime() - began));
            started.awaitStop();
            chronicle.stopping();
            if (!restarting.get()) {
                ending.fail(1, "a bundle stopped the framework");
            }
            service.stop();
        } while (!ending.hasBegun());
    }

    @Override
    public boolean isEnding() {
        return ending.hasBegun();
    }

    @Override
    public List<String> start(Lineup lineup, OwnWiring.Choice choice) throws IOException {
        boolean inForce = false;
        try {
            service.controls(false);
            Container started = startBundles(lineup, choice);
            service.controls(true);
            started.nowAt("applying the wiring");
            List<String> problems = applyWiring(started);
            inForce = problems.isEmpty();
            return problems;
        } finally {
            vitals.booted();
            if (!inForce && !ending.hasBegun()) {
                service.stop();
                service.controls(false);
                restarting.set(false);
            }
        }
    }

    private Container startBundles(Lineup lineup, OwnWiring.Choice choice) throws IOException {
        Map<String, String> settings = options.properties(home, lineup, choice);
        Container started =
                Container.of(Container.inUse(lineup, settings), settings, Cache.in(home, "framework", LOG::warn));
        service.holds(started);
        store.pin(lineup);
        if (!options.simulate()) {
            HeldLines.freeFor(lineup);
        }
        Stage stage = new Stage(store, home, options, wiring, started, this::restart);
        started.context().registerService(Launch.class, stage, null);
        started.offer("notices", Supplier.class, notices);
        started.offer("wiring", BiConsumer.class, (BiConsumer<Path, byte[]>) (file, content) -> {
            wiring.changed(file, content);
            chronicle.wake();
        });
        started.offer("watchdog", Runnable.class, (Runnable) chronicle::feed);
        List<String> problems = started.resolve();
        if (problems.isEmpty()) {
            vitals.booting(Allowance.BOOT.limit(), started::step);
            problems = started.startResolved();
        }
        if (!problems.isEmpty()) {
            throw new IOException(String.join("\n", problems));
        }
        if (started.role("start").isEmpty()) {
            throw new IOException("its core does not start");
        }
        // Without these two, nobody could ever replace the release.
        for (String role : store.ledger().trial().isPresent() ? List.of("console", "updater") : List.<String>of()) {
            started.nowAt("its " + role);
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

    /** Opens a unit that controls to commands and packages. */
    private void open(Container started, Lineup lineup) {
        started.whenGone("start", () -> {
            LOG.error("The core has been stopped, and has set the outputs safe");
            restart();
        });
        store.ledger().trial().ifPresent(this::limit);
        wiring.fault().ifPresent(fault -> {
            LOG.error("Running the last wiring that ran well: {}", fault);
            notices.recordWiringFallback(fault);
        });
        home.remember(options);
        chronicle.started(started);
        service.listen(started);
        announce(Ledger.idOf(Chronicle.inService(store.ledger())), lineup);
        vitals.booting(Allowance.BOOT.limit(), () -> "its updater");
        started.role("updater").ifPresent(updater -> ((Runnable) updater).run());
        vitals.booted();
    }

    private void announce(String release, Lineup lineup) {
        LOG.info("Release {} is running in {}{}", release, home.folder(), options.simulate() ? ", simulated" : "");
        if (lineup.wiring().isPresent() && options.wiring().isPresent()) {
            LOG.info(
                    "It carries its own wiring, so {} is not used; a package made with --remove wiring undoes that",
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
                restart();
            }
        });
    }

    private void restart() {
        Optional<Container> old = service.container();
        if (old.isPresent() && !restarting.getAndSet(true)) {
            LOG.info("Restarting");
            later(REPLY_TIME, "backplane-restart", () -> {
                chronicle.stopping();
                if (!old.get().stop(Container.STOP_LIMIT)) {
                    ending.abandon("The framework does not stop; exiting, so that it can be started afresh");
                }
            });
        }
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
