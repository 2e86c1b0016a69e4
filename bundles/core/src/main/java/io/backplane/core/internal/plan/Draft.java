package io.backplane.core.internal.plan;

import io.backplane.app.Application;
import io.backplane.app.ControlLoop;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Source;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.driver.Driver;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import io.backplane.sim.Simulator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A plan in the making: first every part's ports are laid out, then all that names a port is linked. */
final class Draft {

    private final Source source;
    private final Board board;
    private final Catalog catalog;
    private final Machine machine;
    private final Plan kept;
    private final Problems problems;
    private final Wiring wiring;
    private final Secrets secrets;
    private final PortNames names;
    private final Links links;
    private final Map<String, Form> forms = new LinkedHashMap<>();
    private final Map<String, Form> appForms = new LinkedHashMap<>();
    private final Map<String, PartSpec> parts = new LinkedHashMap<>();
    private final Map<String, AppSpec> apps = new LinkedHashMap<>();

    Draft(Source source, Board board, Catalog catalog, Machine machine, Plan kept, Problems problems) {
        this.source = source;
        this.board = board;
        this.catalog = catalog;
        this.machine = machine;
        this.kept = kept;
        this.problems = problems;
        this.wiring = source.wiring().over(board.wiring());
        this.secrets = new Secrets(source.folder(), machine.environment());
        this.names = new PortNames(board.wiring().table("advice", problems));
        this.links = new Links(names, problems);
    }

    Plan finish() {
        LayoutOrder layouts = new LayoutOrder();
        AlarmForms alarms = new AlarmForms(wiring.alarms().values(), names, problems);
        wiring.devices().values().forEach(entry -> layouts.attempt(entry, this::layOutAndName));
        alarms.layOut();
        wiring.apps().values().forEach(entry -> layouts.attempt(entry, same -> guarded(same, this::layOutApplication)));
        layouts.finish(names, wiring.aliases().values(), problems);
        for (Form form : forms.values()) {
            link(form);
        }
        links.checkAddresses();
        for (Form form : appForms.values()) {
            guarded(form.entry(), entry -> linkApplication(form));
        }
        Groups groups = new Groups();
        for (PartSpec.Role role : List.of(PartSpec.Role.DEVICE, PartSpec.Role.LOOP)) {
            for (WiringEntry entry : section(role).values()) {
                // Those that had to wait go back to their places.
                PartSpec part = parts.remove(role.key(entry.name()));
                if (part != null) {
                    parts.put(part.key(), part);
                    groups.add(part, (key, problem) -> problems.add(entry.placeOf(key), entry.name() + ": " + problem));
                }
            }
        }
        parts.values().stream().filter(PartSpec::isLoop).forEach(loop -> warnOfMembers(loop, groups));
        alarms.link(groups, links).forEach(alarm -> parts.put(alarm.key(), alarm));
        List<PartSpec> order = OpeningOrder.of(
                parts,
                names,
                (part, problem) -> problems.add(
                        Objects.requireNonNull(section(part.role()).get(part.name()))
                                .place(),
                        part.name() + " " + problem));
        new Pinout(source.wiring(), board.wiring(), names, parts, apps).check(machine, problems);
        Timeouts timeouts = Timeouts.read(wiring, problems);
        return new Plan(
                source,
                catalog,
                board,
                parts,
                order,
                apps,
                names,
                links.users(),
                timeouts,
                problems.problems(),
                problems.warnings());
    }

    private void warnOfMembers(PartSpec loop, Groups groups) {
        for (String port : loop.choices().uses()) {
            groups.of(port)
                    .ifPresent(group -> problems.warn(
                            Objects.requireNonNull(wiring.apps().get(loop.name()))
                                    .place(),
                            loop.name() + " is wired to " + port + " alone; for all of its group, name " + group));
        }
    }

    private Map<String, WiringEntry> section(PartSpec.Role role) {
        return role == PartSpec.Role.LOOP
                ? wiring.apps()
                : role == PartSpec.Role.ALARM ? wiring.alarms() : wiring.devices();
    }

    private void layOutAndName(WiringEntry entry) {
        guarded(entry, same -> layOut(same, names));
        PartSpec device = parts.get(PartSpec.Role.DEVICE.key(entry.name()));
        if (device != null) {
            names.addDevice(entry, device.ports(), problems);
        } else if (!entry.fromProfile() || forms.containsKey(entry.name())) {
            names.addUnknown(entry.name(), "");
        }
    }

    /** Checks one device against the ports of a finished plan, and returns it unless it is too wrong to lay out. */
    @Nullable
    PartSpec alone(String name, PortNames known) {
        new LayoutOrder()
                .attempt(
                        Objects.requireNonNull(wiring.devices().get(name)),
                        entry -> guarded(entry, same -> layOut(same, known)));
        PartSpec device = parts.get(PartSpec.Role.DEVICE.key(name));
        Form form = forms.get(name);
        return device == null || form == null
                ? null
                : device.with(form.choices(new Links(known, problems).resolve(form)), device.ports());
    }

    /** Drivers and applications are foreign code, and may throw anything. */
    private void guarded(WiringEntry entry, Consumer<WiringEntry> step) {
        try {
            step.accept(entry);
        } catch (LayoutOrder.NotYet later) {
            throw later;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            problems.add(entry.place(), entry.name() + ": " + Faults.describe(e));
        }
    }

    private void layOut(WiringEntry entry, PortNames known) {
        String type = type(entry, "driver");
        Provider<Driver> provider = catalog.drivers().get(type);
        String key = PartSpec.Role.DEVICE.key(entry.name());
        PartSpec before = kept.parts().get(key);
        if (provider == null) {
            if (before != null && before.type().equals(type)) {
                parts.put(key, before);
                links.keep(entry.name(), before.choices());
            } else if (entry.fromProfile()) {
                names.addUnknown(entry.name(), "needs the driver " + type + ", which is not installed");
            } else {
                unknown(entry, "driver", type, catalog.names(Catalog.DRIVER));
            }
            return;
        }
        Driver driver = provider.get();
        Form form =
                new Form(entry, driver.declare(type), problems).read(type, DeviceKeys.ALL, wiring.defaults(), secrets);
        forms.put(entry.name(), form);
        form.obstacle().ifPresent(obstacle -> problems.add(entry.place(), entry.name() + ": " + obstacle));
        DeviceKeys own = new DeviceKeys(entry, problems);
        PartSpec.Notes notes = own.notes(form, source.folder(), machine.simulated(), catalog.simulator());
        Settings settings = form.settings().orElse(null);
        if (settings == null) {
            return;
        }
        PortLayout layout = new PortLayout(entry.name(), key, settings, own.lowestWins(form), known::find);
        if (!form.passes(() -> driver.layOut(type, settings, layout))) {
            return;
        }
        if (own.combines(form) && layout.ports().stream().noneMatch(PortSpec::isOutput)) {
            form.reject("combine", "combine is for outputs, and " + type + " has none; remove it");
        }
        boolean backend = form.declaration().settings().stream()
                .noneMatch(setting -> setting.description().required()
                        && !setting.description().ports().isEmpty());
        Provider<Simulator> simulator = backend && machine.simulated() ? simulator(before) : null;
        parts.put(
                key,
                new PartSpec(
                        entry.name(),
                        type,
                        provider,
                        simulator,
                        Choices.NONE,
                        layout.ports(),
                        layout.addressCount(),
                        backend ? PartSpec.Role.BACKEND : PartSpec.Role.DEVICE,
                        entry.fromProfile(),
                        notes));
    }

    private @Nullable Provider<Simulator> simulator(@Nullable PartSpec before) {
        Provider<Simulator> simulator =
                catalog.simulator() == null && before != null ? before.simulator() : catalog.simulator();
        if (simulator == null) {
            problems.add(source.place(), "--simulate needs the simulator bundle, which is not installed");
        }
        return simulator;
    }

    private void link(Form form) {
        Choices choices = form.choices(links.resolve(form));
        PartSpec device = parts.computeIfPresent(
                PartSpec.Role.DEVICE.key(form.entry().name()), (key, spec) -> spec.with(choices, spec.ports()));
        if (device != null) {
            links.seat(form, form.settings().orElseThrow(), device);
        }
    }

    private void layOutApplication(WiringEntry entry) {
        String type = type(entry, "app");
        String key = PartSpec.Role.LOOP.key(entry.name());
        Provider<? extends Application> provider = catalog.applications().get(type);
        if (provider == null) {
            keepApplication(entry, type, kept.parts().get(key), kept.apps().get(entry.name()));
            return;
        }
        Application application = provider.get();
        Form form = new Form(entry, application.declare(type), problems)
                .read(type, List.of("app", Form.LABEL), wiring.defaults(), secrets);
        appForms.put(entry.name(), form);
        if (!(application instanceof ControlLoop loop)) {
            return;
        }
        Settings settings = form.settings().orElse(null);
        PortLayout layout = settings == null ? null : new PortLayout(entry.name(), key, settings, false, names::find);
        if (settings == null || layout == null || !form.passes(() -> loop.layOut(type, settings, layout))) {
            names.addUnknown(entry.name(), "");
            return;
        }
        @SuppressWarnings("unchecked") // What it provides is a ControlLoop.
        Provider<Driver> driver = (Provider<Driver>) (Provider<?>) provider;
        parts.put(
                key,
                new PartSpec(
                        entry.name(),
                        type,
                        driver,
                        null,
                        Choices.NONE,
                        offer(entry, layout.ports()),
                        0,
                        PartSpec.Role.LOOP,
                        false,
                        PartSpec.Notes.ofLoop(form.label(), form.obstacle(), loop.isRemoteControl(type))));
    }

    private List<PortSpec> offer(WiringEntry application, List<PortSpec> ports) {
        return names.addApplication(application, ports, wiring.aliases().keySet(), problems);
    }

    private void keepApplication(WiringEntry entry, String type, @Nullable PartSpec loop, @Nullable AppSpec other) {
        if (loop != null) {
            parts.put(loop.key(), loop.with(loop.choices(), offer(entry, loop.ports())));
            links.keep(entry.name(), loop.choices());
        } else if (other != null) {
            apps.put(entry.name(), other);
            links.keep(entry.name(), other.choices());
        } else {
            unknown(entry, "app", type, catalog.names(Catalog.APP));
        }
    }

    private void linkApplication(Form form) {
        String name = form.entry().name();
        String type = type(form.entry(), "app");
        Provider<? extends Application> provider =
                Objects.requireNonNull(catalog.applications().get(type));
        Choices choices = form.choices(links.resolve(form));
        if (form.isWhole()) {
            form.passes(() -> provider.get().check(type, form.declaration().parse(choices.texts())));
        }
        if (parts.computeIfPresent(PartSpec.Role.LOOP.key(name), (key, loop) -> loop.with(choices, loop.ports()))
                == null) {
            Set<String> lists = form.declaration().settings().stream()
                    .filter(setting -> setting.description().list())
                    .map(Setting::name)
                    .collect(Collectors.toSet());
            apps.put(
                    name,
                    new AppSpec(name, form.label(), type, provider, choices, lists, source.folder(), form.obstacle()));
        }
    }

    private String type(WiringEntry entry, String key) {
        Field field = entry.fields().get(key);
        String text = field == null ? null : field.text(problems);
        if (field == null) {
            problems.add(
                    entry.place(),
                    entry.name() + ": " + key + " is missing; "
                            + (Set.of("apps", "alarms").contains(entry.name())
                                    ? "if this is meant to begin a section, remove its indentation"
                                    : "add it (backplane drivers lists them)"));
        }
        return text == null ? "" : entry.type(key);
    }

    private void unknown(WiringEntry entry, String key, String type, Set<String> known) {
        if (known.contains(type)) {
            problems.add(entry.placeOf(key), entry.name() + ": the bundle of " + type + " does not start; see the log");
        } else if (!type.isEmpty()) {
            problems.add(
                    entry.placeOf(key),
                    entry.name() + ": unknown " + key + " " + type + "; " + problems.suggest(type, known));
        }
    }
}
