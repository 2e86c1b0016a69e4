package io.backplane.core.internal.plan;

import io.backplane.driver.Driver;
import io.backplane.setting.Settings;
import io.backplane.sim.Simulator;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A device that has passed the checks.
 *
 * @param type the driver's name
 * @param simulator what opens it instead of its driver, if it is a simulated backend
 * @param addresses at how many I2C addresses it answers
 * @param lazy whether it is opened only on first use
 */
public record DeviceSpec(
        String name,
        String type,
        Provider<Driver> driver,
        @Nullable Provider<Simulator> simulator,
        Choices choices,
        List<PortSpec> ports,
        int addresses,
        boolean backend,
        boolean lazy,
        Notes notes) {
    /**
     * What the wiring says beside the settings.
     *
     * @param dump the register dump that backs it in simulation
     * @param advice what doctor adds to an error, or nothing
     * @param silenceHint what to add if the chip does not answer, or nothing
     */
    public record Notes(Optional<Path> dump, String advice, String silenceHint) {}

    /** Parses the settings anew. Keeping them pins the driver's classes. */
    public Settings settings() {
        return driver.get().declare(type).parse(choices.texts());
    }

    /** Returns whether the code that opens it is there. */
    public boolean isPresent() {
        return driver.isPresent() && (simulator == null || simulator.isPresent());
    }

    /** Returns whether a device opened from {@code other} can stay open. */
    @SuppressWarnings("ReferenceEquality") // Most specs are shared between plans, and comparing them would add up.
    public boolean runsAs(DeviceSpec other) {
        return this == other
                || (type.equals(other.type)
                        && driver.equals(other.driver)
                        && Objects.equals(simulator, other.simulator)
                        && choices.meaning().equals(other.choices.meaning())
                        && notes.dump().equals(other.notes.dump()));
    }

    /** Returns the bundle that runs this in place of the one that ran {@code old}, if they differ. */
    public Optional<String> newCode(DeviceSpec old) {
        if (!driver.equals(old.driver)) {
            return Optional.of(driver.bundle());
        }
        return simulator == null || simulator.equals(old.simulator)
                ? Optional.empty()
                : Optional.of(simulator.bundle());
    }

    DeviceSpec with(Choices linked) {
        return new DeviceSpec(name, type, driver, simulator, linked, ports, addresses, backend, lazy, notes);
    }
}
