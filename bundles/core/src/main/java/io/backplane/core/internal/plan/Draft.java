package io.backplane.core.internal.plan;

import io.backplane.app.Application;
import io.backplane.core.internal.wiring.Entry;
import io.backplane.core.internal.wiring.Node;
import io.backplane.core.internal.wiring.Node.Field;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Source;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import io.backplane.sim.Simulator;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A plan in the making: first every device's ports are laid out, then all that names a port is linked. */
final class Draft {
    private static final List<String> DEVICE_KEYS = List.of("driver", "simulate", "advice");

    private final Source source;
    private final Board board;
    private final Catalog catalog;
    private final Machine machine;
    private final Plan kept;
    private final Problems problems;
    private final Wiring wiring;
    private final Secrets secrets;
    private final PortNames names = new PortNames();
    private final Links links;
    private final Map<String, Form> forms = new LinkedHashMap<>();
    private final Map<String, DeviceSpec> devices = new LinkedHashMap<>();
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
        this.links = new Links(names, problems);
    }

    Plan finish() {
        for (Entry entry : wiring.devices().values()) {
            guarded(entry, this::layOut);
            DeviceSpec device = devices.get(entry.name());
            if (device != null) {
                names.addDevice(entry, device.ports(), problems);
            } else if (!entry.fromProfile() || forms.containsKey(entry.name())) {
                names.addUnknown(entry.name(), "");
            }
        }
        for (Field alias : wiring.aliases().values()) {
            names.addAlias(alias, problems);
        }
        for (Form form : forms.values()) {
            link(form);
        }
        links.checkAddresses();
        for (Entry entry : wiring.apps().values()) {
            guarded(entry, this::application);
        }
        List<DeviceSpec> order = OpeningOrder.of(
                devices,
                names,
                (name, problem) -> problems.add(
                        Objects.requireNonNull(wiring.devices().get(name)).place(), name + " " + problem));
        Timeouts timeouts = Timeouts.read(wiring.timeouts(), problems);
        return new Plan(
                source,
                catalog,
                board,
                devices,
                order,
                apps,
                names,
                links.users(),
                timeouts,
                problems.problems(),
                problems.warnings());
    }

    /** Checks one device against the ports of a finished plan, and returns it unless it is too wrong to lay out. */
    @Nullable
    DeviceSpec alone(String name, PortNames known) {
        guarded(Objects.requireNonNull(wiring.devices().get(name)), this::layOut);
        DeviceSpec device = devices.get(name);
        Form form = forms.get(name);
        return device == null || form == null
                ? null
                : device.with(form.choices(new Links(known, problems).resolve(form)));
    }

    /** Drivers and applications are foreign code, and may throw anything. */
    private void guarded(Entry entry, Consumer<Entry> step) {
        try {
            step.accept(entry);
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            problems.add(entry.place(), entry.name() + ": " + Faults.describe(e));
        }
    }

    private void layOut(Entry entry) {
        String type = type(entry, "driver");
        Provider<Driver> provider = catalog.drivers().get(type);
        DeviceSpec before = kept.devices().get(entry.name());
        if (provider == null) {
            if (before != null && before.type().equals(type)) {
                devices.put(entry.name(), before);
                links.keep(entry.name(), before.choices());
            } else if (entry.fromProfile()) {
                names.addUnknown(entry.name(), "needs the driver " + type + ", which is not installed");
            } else {
                unknown(entry, "driver", type, catalog.drivers().keySet());
            }
            return;
        }
        Driver driver = provider.get();
        Form form = new Form(entry, driver.declare(type), problems).read(type, DEVICE_KEYS, wiring.defaults(), secrets);
        forms.put(entry.name(), form);
        form.obstacle().ifPresent(obstacle -> problems.add(entry.place(), entry.name() + ": " + obstacle));
        DeviceSpec.Notes notes = new DeviceSpec.Notes(dump(entry), advice(entry), silenceHint(entry));
        Settings settings = form.settings().orElse(null);
        if (settings == null) {
            return;
        }
        PortLayout layout = new PortLayout(entry.name(), settings);
        if (!passes(form, () -> driver.layOut(type, settings, layout))) {
            return;
        }
        boolean backend = form.declaration().settings().stream()
                .noneMatch(setting -> setting.description().required()
                        && !setting.description().ports().isEmpty());
        Provider<Simulator> simulator = backend && machine.simulated() ? simulator(before) : null;
        Choices unlinked = new Choices(Map.of(), Map.of(), Map.of());
        devices.put(
                entry.name(),
                new DeviceSpec(
                        entry.name(),
                        type,
                        provider,
                        simulator,
                        unlinked,
                        layout.ports(),
                        layout.addressCount(),
                        backend,
                        entry.fromProfile(),
                        notes));
    }

    private @Nullable Provider<Simulator> simulator(@Nullable DeviceSpec before) {
        Provider<Simulator> simulator =
                catalog.simulator() == null && before != null ? before.simulator() : catalog.simulator();
        if (simulator == null) {
            problems.add(source.place(), "--simulate needs the simulator bundle, which is not installed");
        }
        return simulator;
    }

    private void link(Form form) {
        Choices choices = form.choices(links.resolve(form));
        DeviceSpec device = devices.computeIfPresent(form.entry().name(), (name, spec) -> spec.with(choices));
        if (device != null) {
            links.seat(form, form.settings().orElseThrow(), device);
        }
    }

    private void application(Entry entry) {
        String type = type(entry, "app");
        Provider<Application> provider = catalog.applications().get(type);
        if (provider == null) {
            AppSpec before = kept.apps().get(entry.name());
            if (before == null) {
                unknown(entry, "app", type, catalog.applications().keySet());
            } else {
                apps.put(entry.name(), before);
                links.keep(entry.name(), before.choices());
            }
            return;
        }
        Application application = provider.get();
        Form form = new Form(entry, application.declare(type), problems)
                .read(type, List.of("app"), wiring.defaults(), secrets);
        Choices choices = form.choices(links.resolve(form));
        if (form.isWhole()) {
            passes(form, () -> application.check(type, form.declaration().parse(choices.texts())));
        }
        Set<String> lists = new HashSet<>();
        Set<String> controls = new HashSet<>();
        for (Setting<?> setting : form.declaration().settings()) {
            if (setting.description().list()) {
                lists.add(setting.name());
            }
            if (List.of(Actuator.class, BinaryOutput.class)
                    .containsAll(setting.description().ports())) {
                controls.addAll(choices.links().getOrDefault(setting.name(), List.of()));
            }
        }
        apps.put(
                entry.name(),
                new AppSpec(entry.name(), type, provider, choices, lists, controls, source.folder(), form.obstacle()));
    }

    private static boolean passes(Form form, Runnable check) {
        try {
            check.run();
            return true;
        } catch (SettingException e) {
            if (!form.isWrong(e.setting())) {
                form.reject(e);
            }
            return false;
        }
    }

    private String type(Entry entry, String key) {
        Field field = entry.fields().get(key);
        String text = field == null ? null : field.text(problems);
        if (field == null) {
            problems.add(
                    entry.place(), entry.name() + ": " + key + " is missing; add it (backplane drivers lists them)");
        }
        return text == null ? "" : Spelling.fold(text).replace('_', '-');
    }

    private void unknown(Entry entry, String key, String type, Set<String> known) {
        if (!type.isEmpty()) {
            problems.add(
                    entry.placeOf(key),
                    entry.name() + ": unknown " + key + " " + type + "; " + problems.suggest(type, known));
        }
    }

    private Optional<Path> dump(Entry entry) {
        Field simulate = entry.fields().get("simulate");
        Field dump = simulate == null
                ? null
                : Wiring.known(simulate.fields(problems, "{dump: FILE}"), List.of("dump"), problems)
                        .get("dump");
        String name = dump == null ? null : dump.text(problems);
        if (dump == null || name == null) {
            return Optional.empty();
        }
        Path file = source.folder().resolve(name);
        Provider<Simulator> simulator = catalog.simulator();
        if (machine.simulated() && simulator != null) {
            simulator
                    .get()
                    .checkDump(file)
                    .ifPresent(problem -> problems.add(dump.place(), entry.name() + ": " + problem));
        }
        return Optional.of(file);
    }

    private String advice(Entry entry) {
        Field advice = entry.fields().get("advice");
        return advice == null ? "" : Objects.requireNonNullElse(advice.text(problems), "");
    }

    /** Datasheets and i2cdetect print addresses in hexadecimal without saying so. */
    private static String silenceHint(Entry entry) {
        Field address = entry.fields().get(I2cTarget.ADDRESS.name());
        if (address != null
                && address.value() instanceof Node.Scalar written
                && written.text().matches("[1-6][0-9]|7[0-7]")) {
            return String.format(
                    " (%s: address %s is decimal, which is 0x%02X; did you mean 0x%s?)",
                    address.place(), written.text(), Integer.parseInt(written.text()), written.text());
        }
        return "";
    }
}
