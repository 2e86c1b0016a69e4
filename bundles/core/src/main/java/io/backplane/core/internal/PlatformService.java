package io.backplane.core.internal;

import io.backplane.app.Application;
import io.backplane.core.internal.device.Claimable;
import io.backplane.core.internal.device.Handle;
import io.backplane.core.internal.device.OutputHandle;
import io.backplane.core.internal.device.User;
import io.backplane.core.internal.plan.Catalog;
import io.backplane.core.internal.plan.Faults;
import io.backplane.core.internal.plan.Machine;
import io.backplane.core.internal.plan.PartSpec;
import io.backplane.core.internal.plan.Plan;
import io.backplane.core.internal.plan.Planner;
import io.backplane.core.internal.plan.PortNames;
import io.backplane.core.internal.plan.PortSpec;
import io.backplane.core.internal.plan.Provider;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.platform.Alarm;
import io.backplane.platform.Change;
import io.backplane.platform.ChangeException;
import io.backplane.platform.Claim;
import io.backplane.platform.Intervention;
import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.Reading;
import io.backplane.platform.Status;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.setting.Declaration;
import io.backplane.sim.Simulator;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The platform as one bundle sees it. */
final class PlatformService implements Platform {
    private static final Duration SHORTEST_HOLD = Duration.ofMillis(100);
    private static final Duration LONGEST_HOLD = Duration.ofDays(366);
    private static final Pattern OWNER = Pattern.compile("\\P{C}{1,128}");
    private final Binder binder;
    private final Assembly core;
    private final Machine machine;
    private final Changes changes;
    private final LauncherLink launcher;
    private final User user;

    PlatformService(Binder binder, Assembly core, Machine machine, Changes changes, LauncherLink launcher, User user) {
        this.binder = binder;
        this.core = core;
        this.machine = machine;
        this.changes = changes;
        this.launcher = launcher;
        this.user = user;
    }

    @Override
    public Status status() {
        // In this order, a status that is in force never has the empty plan's parts.
        boolean inForce = binder.isInForce();
        Plan plan = binder.plan();
        List<Status.Part> devices = plan.devices().stream()
                .map(PartSpec::key)
                .map(core.parts()::status)
                .flatMap(Optional::stream)
                .toList();
        return new Status(
                plan.board().name(),
                machine.simulated(),
                inForce,
                binder.problems(),
                devices,
                core.applications().status(plan),
                launcher.notices());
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

    private Handle<?> handle(String name) {
        user.check(name);
        return core.rack()
                .handle(describe(name).name())
                .orElseThrow(() -> new IllegalArgumentException(name + " is being removed"));
    }

    private IllegalArgumentException mismatch(String name, String wanted, Predicate<PortSpec> fit) {
        return new IllegalArgumentException(binder.plan().names().mismatch(name, describe(name), wanted, fit));
    }

    @Override
    public <P extends Port> P port(String name, Class<P> type) {
        Handle<?> handle = handle(name);
        if (!handle.spec().offers(type)) {
            throw mismatch(name, type.getSimpleName(), port -> port.offers(type));
        }
        return type.cast(user.lease(handle));
    }

    @Override
    public List<Reading> read(List<PortInfo> ports, Duration maxAge, Duration patience) throws InterruptedException {
        return core.sampler().read(ports, maxAge, patience);
    }

    @Override
    public void write(String name, Object value, Optional<Duration> time, String owner) {
        Handle<?> handle = handle(name);
        PortKind kind = handle.spec().info().kind();
        if (!kind.writable()) {
            throw mismatch(
                    name, "one that can be written", port -> port.info().kind().writable());
        }
        checkOwner(owner);
        Object accepted;
        try {
            accepted = kind.accept(value);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
        if (time.isEmpty()) {
            as(owner).write(handle.spec(), accepted, time, () -> handle.write(new User(owner), accepted));
        } else if (!(handle instanceof OutputHandle<?> output)) {
            throw new IllegalArgumentException(
                    name + " is no output, so it cannot be held for a time; write it without one");
        } else if (time.get().compareTo(SHORTEST_HOLD) < 0 || time.get().compareTo(LONGEST_HOLD) > 0) {
            throw new IllegalArgumentException("an output can be held for 100 ms to a year");
        } else {
            as(owner).write(handle.spec(), accepted, time, () -> output.hold(owner, accepted, time.get()));
        }
    }

    @Override
    public boolean release(String name) {
        return as(Auditor.sourceOf(user)).release(describe(name).name(), claimable(name));
    }

    @Override
    public boolean release(String name, String owner) {
        checkOwner(owner);
        return as(owner).release(describe(name).name(), claimable(name));
    }

    @Override
    public List<Intervention> interventions() {
        return core.rack().memories().audit().list();
    }

    private Auditor as(String source) {
        return new Auditor(core.rack(), source);
    }

    @Override
    public List<Claim> claims(String name) {
        return claimable(name).claims();
    }

    @Override
    public List<Alarm> alarms() {
        return core.rack().interlocks().list();
    }

    @Override
    public List<Alarm> alarmHistory() {
        return core.rack().memories().alarms().history();
    }

    @Override
    public boolean acknowledge(String alarm, String owner) {
        user.check(alarm);
        checkOwner(owner);
        boolean acknowledged = core.rack().interlocks().acknowledge(alarm, owner);
        if (acknowledged) {
            as(owner).note("ack", alarm.toLowerCase(Locale.ROOT));
        }
        return acknowledged;
    }

    private static void checkOwner(String owner) {
        if (!OWNER.matcher(owner).matches()) {
            throw new IllegalArgumentException("an owner has 1 to 128 printable characters");
        }
    }

    private Claimable claimable(String name) {
        if (handle(name) instanceof Claimable port) {
            return port;
        }
        throw mismatch(
                name,
                "an output or a parameter",
                port -> port.isOutput() || port.backing() == PortSpec.Backing.PARAMETER);
    }

    @Override
    public Map<String, Declaration> drivers() {
        return declarations(withAll(Catalog.DRIVER).drivers(), Driver::declare);
    }

    @Override
    public Map<String, Declaration> applications() {
        return declarations(withAll(Catalog.APP).applications(), Application::declare);
    }

    private Catalog withAll(String kind) {
        return binder.catalog().with(word -> word.startsWith(kind));
    }

    private static <S> Map<String, Declaration> declarations(
            Map<String, ? extends Provider<? extends S>> providers, BiFunction<S, String, Declaration> declare) {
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
        return changes.check(origin, content);
    }

    @Override
    public List<String> reload() throws ChangeException {
        List<String> effects = changes.reload();
        as(Auditor.sourceOf(user)).note("reload", "");
        return effects;
    }

    @Override
    public Change prepare(List<Path> jars, Set<String> remove, Optional<Path> wiring) throws ChangeException {
        return changes.prepare(jars, remove, wiring);
    }

    @Override
    public Map<String, Finding> makeSafe() throws ChangeException {
        Map<String, Finding> findings = changes.makeSafe();
        if (binder.isInForce()) {
            as(Auditor.sourceOf(user)).note("safe", "");
        }
        return findings;
    }

    @Override
    public Map<String, List<Finding>> examine() {
        Plan plan = binder.isInForce() ? binder.plan() : Planner.plan(changes.source(), binder.catalog(), machine);
        return new Examination(plan, machine, core.rack()).findings();
    }

    @Override
    public String discover(boolean probe) throws ChangeException {
        if (probe && binder.isInForce()) {
            throw new ChangeException("a probe would disturb the transfers of the running platform; stop it first,"
                    + " or use backplane i2c scan BUS, which takes turns with them");
        }
        return new Exploration(withAll(Catalog.DRIVER), drivers(), machine, core.rack()).wiring(probe);
    }
}
