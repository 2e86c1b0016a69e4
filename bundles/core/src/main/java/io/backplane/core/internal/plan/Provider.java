package io.backplane.core.internal.plan;

import io.backplane.port.HardwareException;

/** A service that another bundle offers. Once that has gone, this keeps none of its classes alive. */
public interface Provider<S> {
    /**
     * Returns the service, activating its component if need be.
     *
     * @throws HardwareException if it has gone or cannot be activated
     */
    S get();

    /** Returns whether it is still registered. */
    boolean isPresent();

    /** Returns its bundle's symbolic name and version. */
    String bundle();

    /** Returns its bundle's location, which tells two installed copies apart. */
    String location();
}
