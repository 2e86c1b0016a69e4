package io.backplane.core.internal;

import io.backplane.app.Application;
import io.backplane.core.internal.device.Handle;
import io.backplane.core.internal.device.OutputHandle;
import io.backplane.core.internal.plan.Faults;
import io.backplane.core.internal.plan.Machine;
import io.backplane.core.internal.plan.Plan;
import io.backplane.core.internal.plan.Planner;
import io.backplane.core.internal.plan.PortNames;
import io.backplane.core.internal.plan.Provider;
import io.backplane.core.internal.plan.Timeouts;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Source;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.platform.Change;
import io.backplane.platform.ChangeException;
import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.Status;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.setting.Declaration;
import io.backplane.sim.Simulator;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

final class PlatformService implements Platform {
    private final Binder binder;
    private final Parts parts;
    private final Machine machine;
    private final WiringFile file;
    private final boolean offline;
    private final Semaphore changing = new Semaphore(1);

    PlatformService(Binder binder, Parts parts, Machine machine, WiringFile file, boolean offline) {
        this.binder = binder;
        this.parts = parts;
        this.machine = machine;
        this.file = file;
        this.offline = offline;
    }

    /** Returns the wiring in force, or before the start the one that would be. */
    Source source() {
        Source source = binder.source();
        return source != null ? source : file.readFirst();
    }

    @Override
    public Status status() {
        Plan plan = binder.plan();
        boolean inForce = binder.isInForce();
        List<Status.Part> devices = plan.devices().keySet().stream()
                .map(parts.devices()::status)
                .flatMap(Optional::stream)
                .toList();
        return new Status(
                plan.board().name(),
                machine.simulated(),
                inForce,
                binder.problems(),
                devices,
                parts.applications().status());
    }

    @Override
    public List<PortStatus> ports() {
        Plan plan = binder.plan();
        return binder.handles(plan).stream()
                .map(handle -> handle.status(plan.names().aliasesOf(handle.name())))
                .toList();
    }

    @Override
    public PortInfo describe(String name) {
        PortNames names = binder.plan().names();
        return names.find(name)
                .orElseThrow(() -> new IllegalArgumentException(names.explain(name, any -> true, new Problems())))
                .info();
    }

    @Override
    public <P extends Port> P port(String name, Class<P> type) {
        PortInfo info = describe(name);
        Handle<?> handle = parts.rack()
                .handle(info.name())
                .orElseThrow(() -> new IllegalArgumentException(name + " is being removed"));
        if (!type.isInstance(handle)) {
            throw new IllegalArgumentException(binder.plan()
                    .names()
                    .mismatch(
                            name,
                            info,
                            type.getSimpleName(),
                            port -> type.isAssignableFrom(port.info().type())));
        }
        return type.cast(handle);
    }

    @Override
    public Map<String, Declaration> drivers() {
        return declarations(binder.catalog().drivers(), Driver::declare);
    }

    @Override
    public Map<String, Declaration> applications() {
        return declarations(binder.catalog().applications(), Application::declare);
    }

    private static <S> Map<String, Declaration> declarations(
            Map<String, Provider<S>> providers, BiFunction<S, String, Declaration> declare) {
        Map<String, Declaration> declarations = new TreeMap<>();
        providers.forEach((name, provider) -> {
            try {
                declarations.put(name, declare.apply(provider.get(), name));
            } catch (RuntimeException | LinkageError e) {
                declarations.put(name, Declaration.of("Broken: " + Faults.describe(e)));
            }
        });
        return Collections.unmodifiableMap(declarations);
    }

    @Override
    public Optional<Simulator> simulator() {
        return machine.simulated()
                ? Optional.ofNullable(binder.catalog().simulator()).map(Provider::get)
                : Optional.empty();
    }

    @Override
    public Verdict check(Path origin, InputStream content) {
        Plan plan = Planner.check(file.readAny(origin, content), binder.catalog(), machine);
        return new Verdict(plan.board().name(), plan.problems(), plan.warnings());
    }

    @Override
    public List<String> reload() throws ChangeException {
        Source source = source();
        if (source.equals(Source.NONE)) {
            throw new ChangeException("there is no wiring file to reload; start the platform with --wiring FILE");
        }
        try (Change change = prepare(List.of(), Set.of(), Optional.of(source.file()))) {
            change.apply();
            change.commit();
            return change.effects();
        }
    }

    @Override
    public Change prepare(List<Path> jars, Set<String> remove, Optional<Path> wiring) throws ChangeException {
        Source next = wiring.map(file::read).orElse(null);
        if (!changing.tryAcquire()) {
            throw new ChangeException(
                    "another change is under way, such as an upgrade on probation; try again when it has ended");
        }
        return PreparedChange.prepare(binder, parts, jars, remove, next != null ? next : source(), changing::release);
    }

    @Override
    public Map<String, Finding> makeSafe() throws ChangeException {
        List<OutputHandle<?>> outputs = offline
                ? binder.layOut(binder.approved(source(), binder.catalog()))
                : Binder.outputs(binder.handles(binder.plan()));
        List<OutputHandle<?>> guarded =
                outputs.stream().filter(output -> output.spec().hasSafeValue()).toList();
        // All are told first, since opening a chip for one of its outputs starts the others too.
        guarded.forEach(OutputHandle::startSafe);
        Map<String, CompletableFuture<Finding>> results = new LinkedHashMap<>();
        guarded.forEach(output -> results.put(
                output.name(),
                CompletableFuture.supplyAsync(
                        () -> makeSafe(output), parts.rack().workers())));
        Timeouts timeouts = parts.rack().timeouts();
        Finding hung = new Finding(Finding.Level.ERROR, "its driver does not answer");
        results.replaceAll((name, result) -> result.completeOnTimeout(
                hung, timeouts.open() + timeouts.gap() + timeouts.call(), TimeUnit.NANOSECONDS));
        Map<String, Finding> findings = new LinkedHashMap<>();
        results.forEach((name, result) -> findings.put(name, result.join()));
        return findings;
    }

    private Finding makeSafe(OutputHandle<?> output) {
        try {
            output.makeSafe(() -> true);
            return new Finding(
                    Finding.Level.OK,
                    "set to " + output.safeText() + (machine.simulated() ? ", in simulation only" : ""));
        } catch (HardwareException e) {
            return new Finding(Finding.Level.ERROR, e.getMessage());
        }
    }

    @Override
    public Map<String, List<Finding>> examine() {
        Plan plan = binder.isInForce() ? binder.plan() : Planner.plan(source(), binder.catalog(), machine);
        return new Examination(plan, machine, parts.rack()).findings();
    }
}
