package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Source;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.platform.BoardProfile;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Chooses the board profile for a wiring, and plans the wiring on it. */
public final class Planner {
    private final Source source;
    private final Catalog catalog;
    private final Machine machine;
    private final Plan kept;
    private final Map<String, Board> boards = new HashMap<>();

    private Planner(Source source, Catalog catalog, Machine machine, Plan kept) {
        this.source = source;
        this.catalog = catalog;
        this.machine = machine;
        this.kept = kept;
    }

    /** Plans a wiring that is to run on this machine. */
    public static Plan plan(Source source, Catalog catalog, Machine machine) {
        return Reviews.of(new Planner(source, catalog, machine, Plan.NONE).plan(machine.simulated()), false);
    }

    /** Plans a wiring that is to follow the plan in force. */
    @SuppressWarnings("ReferenceEquality") // Only the very same reading of the file is known to be unchanged.
    public static Plan succeed(Plan inForce, Source source, Catalog catalog, Machine machine) {
        Optional<Plan> quick =
                source == inForce.source() ? Substitution.of(inForce, catalog, machine) : Optional.empty();
        return quick.orElseGet(() -> plan(source, catalog, machine));
    }

    /** Plans a wiring that may be meant for another machine. */
    public static Plan check(Source source, Catalog catalog, Machine machine) {
        return Reviews.of(new Planner(source, catalog, machine, Plan.NONE).plan(true), !machine.simulated());
    }

    /** Plans the wiring in force again after bundles have come or gone. What has gone is kept as it was. */
    public static Plan follow(Plan inForce, Catalog catalog, Machine machine) {
        return Reviews.of(new Planner(inForce.source(), catalog, machine, inForce).plan(machine.simulated()), false);
    }

    /** Returns the name of the profile that fits this machine. */
    public static Optional<String> detect(Catalog catalog, Machine machine) {
        return new Planner(Source.NONE, catalog, machine, Plan.NONE).detect().flatMap(Board::name);
    }

    private Plan plan(boolean mayGuess) {
        Problems problems = new Problems();
        Field field = source.wiring().heading().get("board");
        if (field != null) {
            return on(named(field, problems), problems);
        }
        if (kept.board().name().isPresent()) {
            return on(board(kept.board().name().get()), problems);
        }
        if (!kept.board().wiring().devices().isEmpty()) {
            return onKernel(kept.board());
        }
        Optional<Board> detected = detect();
        if (detected.isPresent()) {
            return onDetected(detected.get());
        }
        Plan bare = on(Board.NONE, problems);
        boolean blank =
                source.wiring().devices().isEmpty() && !machine.compatible().isEmpty();
        if (bare.problems().isEmpty() && !blank) {
            return bare;
        }
        Board kernel = machine.simulated() ? Board.NONE : Board.discover(catalog, source.wiring());
        Plan offered = kernel.wiring().devices().isEmpty() ? bare : onKernel(kernel);
        if (offered.problems().isEmpty() || bare.problems().isEmpty()) {
            return offered.problems().isEmpty() ? offered : bare;
        }
        boolean helps = offered.problems().size() < bare.problems().size();
        return mayGuess ? guess(helps ? offered : bare) : helps ? offered : explain(bare);
    }

    /** On a model that its profile took in later, a wiring from before then means what it did. */
    private Plan onDetected(Board board) {
        Plan plan = on(board, new Problems());
        boolean overlaps = !Collections.disjoint(
                source.wiring().devices().keySet(), board.wiring().devices().keySet());
        if ((plan.problems().isEmpty() && !overlaps)
                || machine.fit(board.wiring().texts("compatible", board.problems())) != Integer.MAX_VALUE) {
            return plan;
        }
        Problems problems = new Problems();
        String name = board.name().orElseThrow();
        problems.warn(
                source.place(),
                "the wiring has names of the profile " + name
                        + " for its own devices, so that is not used; write board: " + name + " or board: none");
        Plan alone = on(Board.NONE, problems);
        return alone.problems().isEmpty() ? alone : plan;
    }

    private Plan onKernel(Board kernel) {
        Problems problems = new Problems();
        if (!source.wiring().devices().isEmpty()) {
            problems.warn(
                    source.place(),
                    "no board profile fits, so buses and pins are named as this kernel has them now, and nothing starts"
                            + " if one is missing; backplane discover prints a wiring that declares them");
        }
        return on(kernel, problems);
    }

    private Board named(Field field, Problems problems) {
        String text = field.text(problems);
        String name = text == null ? "" : Spelling.fold(text);
        if (name.equals("none")) {
            return Board.NONE;
        }
        if (catalog.profiles().containsKey(name) || kept.board().name().equals(Optional.of(name))) {
            Board board = board(name);
            if (!machine.simulated() && !machine.compatible().isEmpty() && fit(board) == Integer.MAX_VALUE) {
                problems.warn(
                        field.place(),
                        "the device tree says that this is a "
                                + machine.compatible().get(0) + ", not a " + name);
            }
            return board;
        }
        Set<String> names = new TreeSet<>(catalog.profiles().keySet());
        names.add("none");
        Optional<String> meant = catalog.profiles().keySet().stream()
                .filter(profile -> board(profile).isAlsoCalled(name))
                .findFirst();
        if (text != null) {
            problems.add(
                    field.place(),
                    "unknown board " + text + "; "
                            + meant.map(profile -> "its profile is " + profile)
                                    .orElseGet(() -> problems.suggest(name, names)));
        }
        // The likeliest board keeps each of its ports from being reported as missing too.
        return meant.map(this::board)
                .orElseGet(() -> guess(on(Board.NONE, new Problems())).board());
    }

    private Board board(String name) {
        Provider<BoardProfile> profile = catalog.profiles().get(name);
        return profile == null ? kept.board() : boards.computeIfAbsent(name, key -> Board.read(key, profile));
    }

    private Optional<Board> detect() {
        if (machine.compatible().isEmpty()) {
            return Optional.empty();
        }
        return catalog.profiles().keySet().stream()
                .map(this::board)
                .filter(board -> fit(board) != Integer.MAX_VALUE)
                .min(Comparator.comparingInt(this::fit));
    }

    private int fit(Board board) {
        return machine.fit(board.wiring(), board.problems());
    }

    private Plan guess(Plan bare) {
        Plan best = bare;
        for (String name : catalog.profiles().keySet()) {
            if (best.problems().isEmpty()) {
                break;
            }
            Problems problems = new Problems();
            problems.warn(
                    source.place(),
                    machine.compatible().isEmpty() || machine.simulated()
                            ? "no board is named or detected, so " + name + " is assumed; write board: " + name
                                    + " to be sure"
                            : "the wiring cannot run on this "
                                    + machine.compatible().get(0) + ", which has no profile, so " + name
                                    + " is assumed; for this machine, start from backplane discover");
            Plan plan = on(board(name), problems);
            if (plan.problems().size() < best.problems().size()) {
                best = plan;
            }
        }
        return best;
    }

    private Plan explain(Plan bare) {
        Optional<String> fitting = guess(bare).board().name();
        if (fitting.isEmpty()) {
            return bare;
        }
        Problems problems = new Problems();
        problems.add(
                source.place(),
                machine.compatible().isEmpty()
                        ? "no board profile matches this machine, but the wiring looks like one for " + fitting.get()
                                + "; name the board, declare its buses under devices, or run with --simulate"
                        : "there is no profile for this " + machine.compatible().get(0)
                                + ", and its kernel lacks what the wiring names; backplane discover shows what it has");
        return on(Board.NONE, problems);
    }

    private Plan on(Board board, Problems problems) {
        problems.addAll(source.problems());
        problems.addAll(board.problems());
        Catalog stocked = catalog.withPartsOf(source.wiring().over(board.wiring()));
        return new Draft(source, board, stocked, machine, kept, problems).finish();
    }
}
