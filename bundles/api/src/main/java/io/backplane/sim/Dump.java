package io.backplane.sim;

import io.backplane.port.HardwareException;
import org.osgi.annotation.versioning.ProviderType;

/** The registers of a chip in the field, as {@code i2cdump} printed them. */
@ProviderType
public interface Dump {
    /** Returns how many bytes were read from each register: 1 in byte mode, 2 in word mode. */
    int width();

    /** Returns the lowest register that it has. */
    int firstRegister();

    /**
     * Returns the first bytes that the chip sent for a register, with the earliest as the highest.
     *
     * @throws HardwareException if the register is missing, or fewer bytes of it were dumped
     */
    int read(int register, int bytes);

    /** Returns what to throw for a value that this dump cannot give. */
    HardwareException cannot(String why);
}
