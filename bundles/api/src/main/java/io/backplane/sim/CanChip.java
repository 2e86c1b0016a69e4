package io.backplane.sim;

import io.backplane.bus.CanFrame;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ConsumerType;

/** A simulated node on a CAN bus. */
@ConsumerType
public interface CanChip extends Chip {
    /** Hears a frame that another node has sent, whose object is used again when this returns. */
    void receive(CanFrame frame);

    /** Sends the frames that are due. It is called about every 10 ms. */
    void transmit(Consumer<CanFrame> bus);
}
