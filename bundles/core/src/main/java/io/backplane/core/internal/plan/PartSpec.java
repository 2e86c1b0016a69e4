package io.backplane.core.internal.plan;

import io.backplane.app.Application;
import io.backplane.driver.Driver;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import io.backplane.sim.Simulator;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A device, a control loop or an alarm that has passed the checks.
 *
 * @param type the driver's or the application's name
 * @param simulator what opens it instead of its driver, if it is a simulated backend
 * @param addresses at how many I2C addresses it answers
 * @param lazy whether it is opened only on first use
 */
public record PartSpec(
        String name,
        String type,
        Provider<Driver> driver,
        @Nullable Provider<Simulator> simulator,
        Choices choices,
        List<PortSpec> ports,
        int addresses,
        Role role,
        boolean lazy,
        Notes notes) {
    /** What a part is in the wiring. */
    public enum Role {
        /** A device that needs no port. */
        BACKEND,
        DEVICE,
        /** An entry under {@code apps}. */
        LOOP,
        ALARM;

        /** Returns the key of a part with this role. A device and an application may have the same name. */
        public String key(String name) {
            return (this == LOOP ? "apps/" : this == ALARM ? "alarms/" : "devices/") + name;
        }
    }
    /**
     * What the wiring says beside the settings.
     *
     * @param label its name for people, or nothing
     * @param dump the register dump that backs it in simulation
     * @param dumpSum a checksum of that file, which tells that it has been edited
     * @param advice what doctor adds to an error, or nothing
     * @param silenceHint what to add if the chip does not answer, or nothing
     * @param obstacle why it cannot start, such as a secret that cannot be read
     * @param alarm what it watches, if it is an alarm
     * @param remoteControl whether it is an application that only passes on people's commands
     */
    public record Notes(
            String label,
            Optional<Path> dump,
            long dumpSum,
            String advice,
            String silenceHint,
            Optional<String> obstacle,
            Optional<AlarmSpec> alarm,
            boolean remoteControl) {
        static Notes ofDevice(String label, Optional<Path> dump, long dumpSum, String advice, String silenceHint) {
            return new Notes(label, dump, dumpSum, advice, silenceHint, Optional.empty(), Optional.empty(), false);
        }

        static Notes ofLoop(String label, Optional<String> obstacle, boolean remoteControl) {
            return new Notes(label, Optional.empty(), 0, "", "", obstacle, Optional.empty(), remoteControl);
        }

        static Notes ofAlarm(AlarmSpec alarm) {
            return new Notes("", Optional.empty(), 0, "", "", Optional.empty(), Optional.of(alarm), false);
        }
    }

    /** Returns the ports that it sets by itself. */
    public List<String> drives() {
        return notes.remoteControl() ? List.of() : choices.driven();
    }

    /** Returns whether it is listed under {@code devices}. */
    public boolean isDevice() {
        return role == Role.BACKEND || role == Role.DEVICE;
    }

    /** Returns the members of one of its ports; none unless that is a group. */
    public List<String> membersOf(PortSpec port) {
        return choices.links().getOrDefault(port.members(), List.of());
    }

    /** Returns what tells it from every other part. */
    public String key() {
        return role.key(name);
    }

    /** Returns whether it is an application. */
    public boolean isLoop() {
        return role == Role.LOOP;
    }

    /** Returns whether it is a bus backend. */
    public boolean backend() {
        return role == Role.BACKEND;
    }

    /** Parses the settings anew. Keeping them pins the driver's classes. */
    public Settings settings() {
        return driver.get().declare(type).parse(choices.texts());
    }

    /** Returns whether its outputs go back to another master while nothing claims them. */
    public boolean borrowsOutputs() {
        return isDevice() && simulator == null && driver.get().borrowsOutputs(type);
    }

    /** Returns the ports that are parameters. */
    public List<PortSpec> parameters() {
        return ports.stream()
                .filter(port -> port.backing() == PortSpec.Backing.PARAMETER)
                .toList();
    }

    /**
     * Has the part's own code check its settings, with some of them replaced.
     *
     * @throws SettingException if it refuses them
     */
    public void check(Map<String, String> replaced, Function<String, Optional<PortSpec>> known) {
        Map<String, List<String>> texts = new HashMap<>(choices.texts());
        replaced.forEach((key, text) -> texts.put(key, List.of(text)));
        Driver code = driver.get();
        Settings settings = code.declare(type).parse(texts);
        code.layOut(type, settings, new PortLayout(name, key(), settings, false, known));
        if (code instanceof Application application) {
            application.check(type, settings);
        }
    }

    /** Returns whether the code that opens it is there. */
    public boolean isPresent() {
        return driver.isPresent() && (simulator == null || simulator.isPresent());
    }

    /** Returns whether a device opened from {@code other} can stay open. */
    @SuppressWarnings("ReferenceEquality") // Most specs are shared between plans, and comparing them would add up.
    public boolean runsAs(PartSpec other) {
        return this == other
                || (type.equals(other.type)
                        && driver.equals(other.driver)
                        && Objects.equals(simulator, other.simulator)
                        && choices.meaning().equals(other.choices.meaning())
                        && notes.dump().equals(other.notes.dump())
                        && notes.obstacle().equals(other.notes.obstacle()));
    }

    /** Returns the bundle that runs this in place of the one that ran {@code old}, if they differ. */
    public Optional<String> newCode(PartSpec old) {
        if (!driver.equals(old.driver)) {
            return Optional.of(driver.bundle());
        }
        return simulator == null || simulator.equals(old.simulator)
                ? Optional.empty()
                : Optional.of(simulator.bundle());
    }

    PartSpec with(Choices linked, List<PortSpec> offered) {
        return new PartSpec(name, type, driver, simulator, linked, offered, addresses, role, lazy, notes);
    }
}
