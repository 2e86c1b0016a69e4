package io.backplane.launcher;

import io.backplane.store.Artifact;
import io.backplane.store.Causes;
import io.backplane.store.Ledger;
import io.backplane.store.Lineup;
import io.backplane.store.RealDisk;
import io.backplane.store.Store;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * {@code safe} while the platform is down. It starts only the bundles that the last run's wiring used, and no console.
 * If that leaves an output unset it tries the whole release, and then each earlier one.
 */
final class OfflineSafe {
    /** The core's default deadlines for checking a wiring and for opening and setting an output. */
    private static final Duration CORE_LIMIT = Duration.ofSeconds(40);

    private final Store store;
    private final Home home;
    private final RunOptions options;
    private final Runs runs;
    private final Optional<Path> named;
    private final SafeReport report = new SafeReport();
    private final Set<String> faults = new LinkedHashSet<>();
    private volatile @Nullable Cache inUse;

    private OfflineSafe(Store store, Home home, RunOptions options, Runs runs, Optional<Path> named) {
        this.store = store;
        this.home = home;
        this.options = options;
        this.runs = runs;
        this.named = named;
    }

    /** {@code safe --after-stop}, which a service manager runs however the platform has ended. */
    static int afterStop(Path installation, Home home, List<String> args) throws IOException {
        if (new Runs(home).leftOutputsSafe(System.getenv())) {
            System.out.println(args.contains("--json") ? "[]" : "The platform set its outputs safe as it stopped.");
            return 0;
        }
        try {
            return OfflineRun.run(installation, home, args, true);
        } finally {
            if (System.getenv("SERVICE_RESULT") != null) {
                try (Closeable unused = home.lock()) {
                    new Runs(home).endedAs(System.getenv());
                }
            }
        }
    }

    /** {@code named} is the wiring that the command line asks for. */
    static int run(Path installation, Home home, RunOptions options, Optional<Path> named, boolean json)
            throws IOException {
        Store store = Store.open(home.folder(), installation, new RealDisk());
        OfflineSafe safe = new OfflineSafe(store, home, options, new Runs(home), named);
        Runtime.getRuntime().addShutdownHook(new Thread(safe::cutShort, "backplane-cache"));
        safe.tryAll();
        safe.faults.forEach(System.err::println);
        if (safe.report.isAnswered()) {
            System.out.println(json ? safe.report.json() : safe.report.text());
        }
        return safe.report.isAllSafe() ? 0 : 1;
    }

    /** A bundle that calls {@code System.exit} must not pass for a success. */
    private void cutShort() {
        Cache cache = inUse;
        if (cache != null) {
            try {
                cache.close();
                System.err.println("A signal or a bundle ended this before every output was set.");
            } finally {
                Runtime.getRuntime().halt(1);
            }
        }
    }

    /** The newest wiring knows which outputs were left on, so every release tries that before any older one. */
    private void tryAll() {
        List<Ledger.Ref> all = store.ledger().releases();
        Map<String, Lineup> whole = new LinkedHashMap<>();
        Map<String, Lineup> usable = new LinkedHashMap<>();
        Map<String, Lineup> givenUp = new LinkedHashMap<>();
        for (int i = 0; i <= all.size(); i++) {
            List<Ledger.Ref> releases = all.subList(i, all.size());
            try {
                Lineup lineup = store.load(releases);
                whole.put(Ledger.idOf(releases), lineup);
                (runs.hasGivenUp(releases) ? givenUp : usable).put(Ledger.idOf(releases), lineup);
            } catch (IOException e) {
                faults.add("Release " + Ledger.idOf(releases) + " failed: " + Causes.of(e));
            }
        }
        usable.putAll(givenUp);
        Set<Optional<Path>> tried = new HashSet<>();
        for (Lineup owner : whole.values()) {
            List<OwnWiring.Choice> wirings = wirings(owner);
            if (!report.isAnswered() && tried.add(wirings.get(0).file())) {
                Iterator<Map.Entry<String, Lineup>> releases = usable.entrySet().iterator();
                while (releases.hasNext() && !report.isAllSafe()) {
                    Map.Entry<String, Lineup> release = releases.next();
                    try {
                        tryRelease(release.getValue(), wirings);
                    } catch (IOException e) {
                        faults.add("Release " + release.getKey() + " failed: " + Causes.of(e));
                        releases.remove();
                    }
                }
            }
        }
    }

    private void tryRelease(Lineup whole, List<OwnWiring.Choice> wirings) throws IOException {
        Optional<Lineup> lean = lean(whole);
        for (OwnWiring.Choice wiring : lean.isPresent() ? wirings : List.<OwnWiring.Choice>of()) {
            if (attempt(lean.orElseThrow(), wiring).isEmpty()) {
                if (report.isAllSafe() && !wiring.standIn()) {
                    return;
                }
                break;
            }
        }
        // Even with the copy's outputs safe, the file may only have lacked a bundle, and may name more outputs.
        for (OwnWiring.Choice wiring : wirings) {
            List<String> problems = wiring.standIn() && report.isAllSafe() ? List.of() : attempt(whole, wiring);
            faults.addAll(problems);
            if (problems.isEmpty()) {
                return;
            }
        }
    }

    private List<OwnWiring.Choice> wirings(Lineup lineup) {
        Lineup bare = new Lineup(lineup.artifacts(), lineup.features(), Optional.empty(), lineup.serials());
        return new OwnWiring(home, options.wiring()).choices(named.isPresent() ? bare : lineup);
    }

    private Optional<Lineup> lean(Lineup whole) {
        Set<String> needs = runs.needs();
        List<Artifact> kept = new ArrayList<>();
        for (Artifact artifact : whole.artifacts()) {
            if (artifact.use() == Artifact.Use.FRAMEWORK
                    || artifact.feature().equals("base")
                    || needs.contains(artifact.name())
                    || needs.contains(String.valueOf(artifact.file().getFileName()))) {
                kept.add(artifact);
            }
        }
        return needs.isEmpty()
                ? Optional.empty()
                : Optional.of(new Lineup(kept, whole.features(), whole.wiring(), whole.serials()));
    }

    /**
     * Returns why these bundles could not take the wiring.
     *
     * @throws IOException if one is damaged or hangs, which more bundles or another wiring would not cure
     */
    private List<String> attempt(Lineup lineup, OwnWiring.Choice wiring) throws IOException {
        Map<String, String> settings = options.properties(home, lineup, wiring);
        settings.put("backplane.offline", "true");
        settings.put("felix.service.urlhandlers", "false");
        Lineup used = Container.inUse(lineup, settings);
        store.verify(used);
        if (!options.simulate()) {
            HeldLines.freeFor(used);
        }
        Cache cache = Cache.temporary(home);
        Container container = Container.of(used, settings, cache);
        inUse = cache;
        try {
            // Fetching them late would come out of the core's fixed time for checking the wiring.
            List<String> problems = container.startAll(Allowance.COMMAND);
            if (container.isHung()) {
                throw new IOException(String.join("\n", problems));
            }
            if (!problems.isEmpty()) {
                return problems;
            }
            if (wiring.standIn()) {
                faults.add("The wiring file cannot be used, so the last wiring that ran well is.");
            }
            Duration limit = Allowance.COMMAND.limit().plus(CORE_LIMIT);
            return Bounded.call(limit, () -> makeSafe(container))
                    .orElseThrow(() -> new IOException("its core had not answered after " + limit.toSeconds() + " s"));
        } finally {
            // The next attempt needs the lines that this one holds. After the last, the kernel frees them.
            if (!report.isAllSafe() || wiring.standIn()) {
                container.stop(container.isHung() ? Duration.ZERO : Allowance.COMMAND.limit());
            }
            inUse = null;
            cache.close();
        }
    }

    /** Calls {@code Platform.makeSafe}, whose type belongs to the release. */
    private List<String> makeSafe(Container container) {
        try {
            Optional<Object> findings = container.callPlatform("makeSafe", new Class<?>[0]);
            if (findings.isEmpty()) {
                return List.of("its core does not start");
            }
            report.add((Map<?, ?>) findings.get());
            return List.of();
        } catch (ReflectiveOperationException e) {
            return List.of(Causes.of(e.getCause() == null ? e : e.getCause()));
        }
    }
}
