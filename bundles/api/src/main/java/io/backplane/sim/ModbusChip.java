package io.backplane.sim;

import io.backplane.bus.ModbusBus;
import org.osgi.annotation.versioning.ConsumerType;

/** A slave on a {@link ModbusBus}, at the setting {@code address}. The simulator does the framing. */
@ConsumerType
public interface ModbusChip extends Chip {
    /** Takes a protocol data unit, puts that of its reply in {@code reply}, and returns the length of that. */
    int respond(byte[] request, int length, byte[] reply);
}
