package io.backplane.sim;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A simulated chip. It gets one call at a time. It is made anew between transactions whenever a bundle is swapped, so
 * all that must outlast a transaction lives in {@link ChipContext#memory} and {@link ChipContext#numbers}.
 */
@ConsumerType
public interface Chip {}
