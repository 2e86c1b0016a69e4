package io.backplane.sim;

import org.osgi.annotation.versioning.ConsumerType;

/** A simulated chip that drives a screen. */
@ConsumerType
public interface DisplayChip extends Chip {
    /** Returns what someone who looks at the screen sees now. */
    Picture picture();
}
