package io.backplane.core.internal;

import io.backplane.core.internal.device.OutputHandle;
import io.backplane.core.internal.plan.Machine;
import io.backplane.core.internal.plan.Plan;
import io.backplane.core.internal.plan.Planner;
import io.backplane.core.internal.plan.Timeouts;
import io.backplane.core.internal.wiring.Source;
import io.backplane.driver.Finding;
import io.backplane.platform.Change;
import io.backplane.platform.ChangeException;
import io.backplane.platform.Claim;
import io.backplane.platform.Platform;
import io.backplane.port.HardwareException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** What changes the unit as a whole: another wiring, other bundles, or the move to safe values. */
final class Changes {
    private final Binder binder;
    private final Assembly core;
    private final Machine machine;
    private final WiringFile file;
    private final LauncherLink launcher;
    private final boolean offline;
    private final Semaphore changing = new Semaphore(1);

    Changes(Binder binder, Assembly core, Machine machine, WiringFile file, LauncherLink launcher, boolean offline) {
        this.binder = binder;
        this.core = core;
        this.machine = machine;
        this.file = file;
        this.launcher = launcher;
        this.offline = offline;
    }

    /** Returns the wiring in force, or before the start the one that would be. */
    Source source() {
        Source source = binder.source();
        return source != null ? source : file.readFirst();
    }

    Platform.Verdict check(Path origin, InputStream content) {
        Plan plan = Planner.check(file.readAny(origin, content), binder.catalog(), machine);
        return new Platform.Verdict(plan.board().name(), plan.problems(), plan.warnings());
    }

    List<String> reload() throws ChangeException {
        Source source = source();
        if (source.equals(Source.NONE)) {
            throw new ChangeException("there is no wiring file to reload; start the platform with --wiring FILE");
        }
        try (Change change = prepare(List.of(), Set.of(), Optional.of(file.toReload(source.file())))) {
            change.apply();
            change.commit();
            return change.effects();
        }
    }

    @SuppressWarnings("ReferenceEquality") // Only this very reading of the file is known to have that content.
    Change prepare(List<Path> jars, Set<String> remove, Optional<Path> wiring) throws ChangeException {
        Optional<byte[]> content = wiring.flatMap(WiringFile::content);
        Source next = wiring.map(path -> content.isPresent() ? file.read(path, content.get()) : file.read(path))
                .orElse(null);
        if (!changing.tryAcquire()) {
            throw new ChangeException(
                    "another change is under way, such as an upgrade on probation; try again when it has ended");
        }
        return PreparedChange.prepare(binder, core, jars, remove, next != null ? next : source(), () -> {
            if (next != null && binder.source() == next) {
                content.ifPresent(bytes -> launcher.wirings().accept(next.file(), bytes));
            }
            changing.release();
        });
    }

    Map<String, Finding> makeSafe() throws ChangeException {
        List<OutputHandle<?>> outputs =
                offline ? binder.layOut(binder.approved(source(), binder.catalog())) : binder.outputs();
        // All are told first, since opening a chip for one of its outputs, or for an alarm's input, starts the others
        // too.
        outputs.stream().filter(output -> !Double.isNaN(output.ledger().safe())).forEach(OutputHandle::startSafe);
        core.rack().interlocks().admit(outputs);
        List<OutputHandle<?>> guarded = outputs.stream()
                .filter(output -> !Double.isNaN(output.ledger().lastValue()) || output.isBorrowed())
                .toList();
        Map<String, CompletableFuture<Finding>> results = new LinkedHashMap<>();
        guarded.forEach(output -> results.put(
                output.name(),
                CompletableFuture.supplyAsync(
                        () -> makeSafe(output), core.rack().workers())));
        Timeouts timeouts = core.rack().timeouts();
        Finding hung = new Finding(Finding.Level.ERROR, "its driver does not answer");
        results.replaceAll((name, result) -> result.completeOnTimeout(
                hung, timeouts.open() + timeouts.gap() + timeouts.call(), TimeUnit.NANOSECONDS));
        Map<String, Finding> findings = new LinkedHashMap<>();
        results.forEach((name, result) -> findings.put(name, result.join()));
        // A device of the profile that the wiring does not use may well be missing.
        guarded.stream().filter(OutputHandle::isSpare).forEach(output -> findings.remove(output.name()));
        return findings;
    }

    private Finding makeSafe(OutputHandle<?> output) {
        try {
            if (Double.isNaN(output.ledger().lastValue())) {
                output.withdraw();
                return new Finding(
                        Finding.Level.OK,
                        output.claims().stream()
                                .findFirst()
                                .map(claim -> "has no safe value, and stays with " + claim.owner())
                                .orElse("handed back"));
            }
            output.makeSafe();
            List<Claim> claims = output.claims();
            String loops = offline || claims.get(0).level() != Claim.Level.SAFE
                    ? ""
                    : claims.stream()
                            .filter(claim -> claim.level() == Claim.Level.LOOP)
                            .map(Claim::owner)
                            .collect(Collectors.joining(" and "));
            return new Finding(
                    Finding.Level.OK,
                    "set to " + output.restText() + (machine.simulated() ? ", in simulation only" : "")
                            + (loops.isEmpty()
                                    ? ""
                                    : "; " + loops + " will set it again, unless you hold it with write --for"));
        } catch (HardwareException e) {
            return new Finding(Finding.Level.ERROR, e.getMessage());
        }
    }
}
