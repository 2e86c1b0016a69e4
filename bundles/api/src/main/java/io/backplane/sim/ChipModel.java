package io.backplane.sim;

import io.backplane.setting.Names;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Makes simulated chips. It is a component in the driver's bundle, with the driver's {@link Names}. It keeps no state
 * of its chips.
 */
@ConsumerType
public interface ChipModel {
    /**
     * Returns an {@link I2cChip}, an {@link SpiChip}, a chip that is both, a {@link SerialChip} or a {@link Transducer}.
     * Read the settings here and not later: during a swap they may be another version's, and if this throws, that version's model is used.
     */
    Chip create(ChipContext context);

    /**
     * Returns a chip that answers from a dump and ignores writes. By default, a {@link RegisterChip} says what its
     * registers hold, and any other chip is taken to have registers as wide as the dump's.
     *
     * @throws io.backplane.port.HardwareException from {@link Dump#cannot}, for a chip that no dump can capture
     */
    default I2cChip replay(ChipContext context, Dump dump) {
        return new ReplayedChip(context, dump, create(context) instanceof RegisterChip model ? model : null);
    }
}
