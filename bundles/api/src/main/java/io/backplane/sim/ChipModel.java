package io.backplane.sim;

import io.backplane.setting.Names;
import org.osgi.annotation.versioning.ConsumerType;

/** Makes simulated chips. It is a component in the driver's bundle, with the driver's {@link Names}. */
@ConsumerType
public interface ChipModel {
    /** Returns an {@link I2cChip}, an {@link SpiChip} or a chip that is both. */
    Chip create(ChipContext context);
}
