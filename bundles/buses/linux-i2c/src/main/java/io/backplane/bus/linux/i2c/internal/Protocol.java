package io.backplane.bus.linux.i2c.internal;

import io.backplane.bus.I2cMessage;

/** One of the kernel's two ways to run a transaction. */
interface Protocol {
    /** Returns 0, or minus an error number. */
    int transfer(I2cMessage[] messages);
}
