package io.backplane.core.internal.plan;

import io.backplane.bus.I2cBus;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.driver.I2cTarget;
import io.backplane.port.PortKind;
import io.backplane.port.Sensor;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the ports that settings name, and sees to it that no pin, channel or I2C address is taken twice. */
final class Links {
    private record Seat(WiringEntry entry, String bus, int address) {}

    private final PortNames names;
    private final Problems problems;
    private final Map<String, List<String>> users = new HashMap<>();
    private final Map<String, WiringEntry> holders = new HashMap<>();
    private final Map<Integer, List<Seat>> seats = new HashMap<>();
    private final Map<String, String> busOf = new HashMap<>();

    Links(PortNames names, Problems problems) {
        this.names = names;
        this.problems = problems;
    }

    /** Returns the canonical names for each port setting of a form. */
    Map<String, List<String>> resolve(Form form) {
        Map<String, List<String>> links = new LinkedHashMap<>();
        for (Setting<?> setting : form.declaration().settings()) {
            if (!setting.description().ports().isEmpty()) {
                List<String> ports = new ArrayList<>();
                for (String text : form.portNames(setting)) {
                    PortSpec port = find(form, setting.description(), text);
                    if (port != null) {
                        ports.add(port.name());
                        claim(form, setting.name(), port);
                    }
                }
                links.put(setting.name(), List.copyOf(ports));
            }
        }
        return links;
    }

    /** Notes the ports of an entry that is kept as it was. */
    void keep(String user, Choices choices) {
        choices.uses().forEach(port -> use(port, user));
    }

    private @Nullable PortSpec find(Form form, Setting.Description setting, String text) {
        PortSpec port = names.find(text).orElse(null);
        if (port != null && fits(setting, port)) {
            return port;
        }
        Predicate<PortSpec> fit = other -> fits(setting, other);
        if (port != null) {
            // A layout that asked for the port's kind has said so already.
            if (!form.isWrong(setting.name()) || setting.list()) {
                form.reject(
                        setting.name(),
                        text,
                        setting.name() + ": " + names.mismatch(text, port.info(), setting.accepts(), fit));
            }
        } else if (!names.isExcused(text)) {
            form.reject(setting.name(), text, setting.name() + ": " + names.explain(text, fit, problems));
        }
        return null;
    }

    private static boolean fits(Setting.Description setting, PortSpec port) {
        return setting.ports().stream().anyMatch(port::offers)
                && setting.kind()
                        .map(wanted ->
                                fits(wanted, port.info().kind(), setting.ports().contains(Sensor.class)))
                        .orElse(true);
    }

    private static boolean fits(PortKind wanted, PortKind kind, boolean anySensor) {
        return wanted.unit().equals(kind.unit())
                && wanted.form() == kind.form()
                && (anySensor || wanted.name().equals(kind.name()));
    }

    private void claim(Form form, String key, PortSpec port) {
        use(port.name(), form.entry().name());
        WiringEntry holder = port.isExclusive() ? holders.putIfAbsent(port.name(), form.entry()) : null;
        if (holder != null) {
            form.reject(
                    key,
                    key + ": " + port.name() + " is already used by " + holder.name() + " (" + holder.place()
                            + "); choose another");
        }
    }

    private void use(String port, String user) {
        List<String> all = users.computeIfAbsent(port, name -> new ArrayList<>());
        if (!all.contains(user)) {
            all.add(user);
        }
    }

    /** Notes the addresses of a device, if it is a chip on an I2C bus. */
    void seat(Form form, Settings settings, PartSpec device) {
        List<String> buses = device.choices().links().getOrDefault(I2cTarget.BUS.name(), List.of());
        PortSpec bus = buses.isEmpty() ? null : names.find(buses.get(0)).orElse(null);
        if (bus == null || bus.info().type() != I2cBus.class) {
            return;
        }
        busOf.put(device.name(), bus.name());
        Object given = settings.find(I2cTarget.ADDRESS).orElse(null);
        if (!(given instanceof Integer) || form.isWrong(I2cTarget.ADDRESS.name())) {
            return;
        }
        try {
            int first = I2cTarget.address(settings);
            int space = "10".equals(device.choices().meaning().get("address-bits")) ? 0x400 : 0;
            for (int address = first; address < first + device.addresses(); address++) {
                seats.computeIfAbsent(space + address, key -> new ArrayList<>())
                        .add(new Seat(form.entry(), bus.name(), address));
            }
        } catch (SettingException e) {
            form.reject(e);
        }
    }

    /** Reports chips that would answer together: on one bus, or on a bus and a multiplexer's branch of it. */
    void checkAddresses() {
        for (List<Seat> same : seats.values()) {
            Map<String, Seat> taken = new HashMap<>();
            for (Seat seat : same) {
                clash(seat, taken.putIfAbsent(seat.bus(), seat));
            }
            for (Seat seat : same) {
                Set<String> seen = new HashSet<>(Set.of(seat.bus()));
                for (String bus = upstream(seat.bus()); bus != null && seen.add(bus); bus = upstream(bus)) {
                    clash(seat, taken.get(bus));
                }
            }
        }
    }

    private @Nullable String upstream(String bus) {
        return names.find(bus).map(port -> busOf.get(port.info().device())).orElse(null);
    }

    private void clash(Seat seat, @Nullable Seat other) {
        if (other != null) {
            problems.add(
                    seat.entry().placeOf(I2cTarget.ADDRESS.name()),
                    String.format(
                            "%s: address 0x%02X on %s is already used by %s (%s); give one of them another address or bus",
                            seat.entry().name(),
                            seat.address(),
                            other.bus(),
                            other.entry().name(),
                            other.entry().place()));
        }
    }

    Map<String, List<String>> users() {
        return users;
    }
}
