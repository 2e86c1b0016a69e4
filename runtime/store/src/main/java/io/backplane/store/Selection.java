package io.backplane.store;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Picks the release for one start: the one on trial if it has a boot left, then the current one, the earlier ones and
 * the installation's own. A committed release is given up for good only once another has started in its place, so a
 * fault that stops them all loses none.
 */
public final class Selection {
    private final Store store;
    private final Consumer<String> report;
    private Ledger ledger;
    private boolean changed;

    /** Starts from the committed releases, and reports each fallback as a line. Writes nothing. */
    public Selection(Store store, Consumer<String> report) {
        this.store = store;
        this.report = report;
        Ledger found = store.ledger();
        this.ledger = new Ledger(found.releases(), Optional.empty(), found.counter(), found.history());
    }

    /** Starts the selection for a run, which counts as a boot of the release on trial. */
    public static Selection forBoot(Store store, Consumer<String> report) {
        Selection selection = new Selection(store, report);
        selection.ledger = store.ledger();
        selection.ledger.trial().ifPresent(selection::countBoot);
        return selection;
    }

    private void countBoot(Ledger.Trial trial) {
        if (trial.boots() <= 0) {
            giveUpTrial("the platform crashed, lost power or was stopped during probation");
            return;
        }
        try {
            store.save(old -> old.trying(new Ledger.Trial(
                    trial.releases(),
                    trial.boots() - 1,
                    trial.probation(),
                    trial.well(),
                    trial.readable(),
                    trial.event())));
            ledger = store.ledger();
        } catch (IOException e) {
            giveUpTrial("its boot could not be counted: " + Causes.of(e));
        }
    }

    /** Reports and repairs what was wrong with the state file. */
    public static void repair(Store store, Consumer<String> report) {
        store.damage().ifPresent(damage -> {
            report.accept("The state file is damaged: " + damage);
            store.impose(old -> old.notingFallback(Ledger.idOf(old.releases()), "", damage));
        });
    }

    /** Returns the trial, if {@link #next} returned its release. */
    public Optional<Ledger.Trial> trial() {
        return ledger.trial();
    }

    /** Returns the release that {@link #next} returned, followed by those before it. */
    public List<Ledger.Ref> releases() {
        return ledger.trial().map(Ledger.Trial::releases).orElse(ledger.releases());
    }

    /**
     * Returns the best release whose files are whole.
     *
     * @throws IOException if even the installation's own cannot be read
     */
    public Lineup next() throws IOException {
        while (true) {
            try {
                return store.verify(releases());
            } catch (IOException e) {
                reject(Causes.of(e));
            }
        }
    }

    /**
     * Gives up the release that {@link #next} returned.
     *
     * @throws IOException with the reason, if there is none to fall back to
     */
    public void reject(String reason) throws IOException {
        List<Ledger.Ref> releases = ledger.releases();
        if (ledger.trial().isPresent()) {
            giveUpTrial(reason);
        } else if (releases.isEmpty()) {
            throw new IOException("the installation cannot start: " + reason);
        } else {
            Ledger.Ref failed = releases.get(0);
            ledger = ledger.with(releases.subList(1, releases.size()))
                    .notingFallback(failed.id(), failed.label(), reason);
            changed = true;
            announce(failed.id(), reason);
        }
    }

    /** Records that the release that {@link #next} returned has started. */
    public void accept() {
        if (changed) {
            store.impose(old -> ledger);
        }
    }

    private void giveUpTrial(String reason) {
        String failed = Ledger.idOf(releases());
        store.impose(old -> old.rolledBack(reason));
        ledger = store.ledger();
        announce(failed, reason);
    }

    private void announce(String failed, String reason) {
        report.accept(
                "Release " + failed + " failed: " + reason + "; falling back to release " + Ledger.idOf(releases()));
    }
}
