package io.backplane.service.trace.internal;

import io.backplane.bus.I2cMessage;
import io.backplane.bus.SpiSegment;
import io.backplane.platform.Tap;
import io.backplane.port.HardwareException;
import io.backplane.trace.Transfer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A tap that copies each transfer into a ring of slots for its port. Ports share no lock. */
abstract class Probe implements Tap {
    private final Map<String, Ring> rings = new ConcurrentHashMap<>();
    private final Function<String, Ring> newRing;

    Probe(int depth, int maxBytes) {
        newRing = port -> new Ring(port, depth, maxBytes);
    }

    /** Sees a slot that has just been filled, on the thread that made the transfer. */
    abstract void seen(TransferSlot slot);

    /** Visits the finished slots of each port in turn, holding up that port's transfers meanwhile. */
    final void visit(Consumer<List<TransferSlot>> visitor) {
        for (Ring ring : rings.values()) {
            synchronized (ring) {
                visitor.accept(
                        Arrays.stream(ring.slots).filter(slot -> slot.finished).toList());
            }
        }
    }

    @Override
    public final void i2c(
            String port,
            String caller,
            I2cMessage[] messages,
            long start,
            long end,
            @Nullable HardwareException failure) {
        Ring ring = ring(port);
        synchronized (ring) {
            TransferSlot slot = ring.begin(Transfer.Kind.I2C);
            for (I2cMessage message : messages) {
                slot.add(message.address(), message.flags(), message.data(), message.offset(), message.length());
            }
            slot.finish(caller, start, end, failure);
            seen(slot);
        }
    }

    @Override
    public final void spiStarting(String port, SpiSegment[] segments) {
        Ring ring = ring(port);
        synchronized (ring) {
            TransferSlot slot = ring.begin(Transfer.Kind.SPI);
            for (SpiSegment segment : segments) {
                slot.add(0, 0, segment.send(), segment.offset(), segment.length());
                if (segment.receive() != null) {
                    slot.add(0, I2cMessage.READ, null, 0, segment.length());
                }
            }
        }
    }

    @Override
    public final void spi(
            String port,
            String caller,
            SpiSegment[] segments,
            long start,
            long end,
            @Nullable HardwareException failure) {
        Ring ring = ring(port);
        synchronized (ring) {
            TransferSlot slot = ring.slots[ring.current];
            if (slot.kind != Transfer.Kind.SPI || slot.finished) {
                return; // This tap was registered while the transfer ran.
            }
            int message = 0;
            for (SpiSegment segment : segments) {
                message++;
                byte[] received = segment.receive();
                if (received != null) {
                    slot.refill(message++, received, segment.offset());
                }
            }
            slot.finish(caller, start, end, failure);
            seen(slot);
        }
    }

    @Override
    public final void serial(String port, boolean sent, byte[] data, int offset, int length, long time) {
        Ring ring = ring(port);
        synchronized (ring) {
            TransferSlot slot = ring.begin(Transfer.Kind.SERIAL);
            slot.add(0, sent ? 0 : I2cMessage.READ, data, offset, length);
            slot.finish("", time, time, null);
            seen(slot);
        }
    }

    @Override
    public final void modbus(
            String port,
            String caller,
            int address,
            byte[] request,
            int requestLength,
            byte[] reply,
            int replyLength,
            long start,
            long end,
            @Nullable HardwareException failure) {
        Ring ring = ring(port);
        synchronized (ring) {
            TransferSlot slot = ring.begin(Transfer.Kind.MODBUS);
            slot.add(address, 0, request, 0, requestLength);
            if (replyLength > 0) {
                slot.add(address, I2cMessage.READ, reply, 0, replyLength);
            }
            slot.finish(caller, start, end, failure);
            seen(slot);
        }
    }

    @Override
    public final void output(
            String port, String caller, double value, long start, long end, @Nullable HardwareException failure) {
        Ring ring = ring(port);
        synchronized (ring) {
            TransferSlot slot = ring.begin(Transfer.Kind.OUTPUT);
            slot.value = value;
            slot.finish(caller, start, end, failure);
            seen(slot);
        }
    }

    private Ring ring(String port) {
        Ring ring = rings.get(port);
        return ring != null ? ring : rings.computeIfAbsent(port, newRing);
    }

    private static final class Ring {
        final TransferSlot[] slots;
        int current;

        Ring(String port, int depth, int maxBytes) {
            slots = new TransferSlot[depth];
            Arrays.setAll(slots, i -> new TransferSlot(port, maxBytes));
        }

        TransferSlot begin(Transfer.Kind kind) {
            current = current + 1 == slots.length ? 0 : current + 1;
            slots[current].begin(kind);
            return slots[current];
        }
    }
}
