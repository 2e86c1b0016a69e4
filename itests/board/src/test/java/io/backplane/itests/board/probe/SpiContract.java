package io.backplane.itests.board.probe;

import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.port.HardwareException.Kind;
import java.util.Arrays;

/** Needs a NOR flash, which answers 0x9F with its three-byte JEDEC ID. */
final class SpiContract extends Contract {
    private static final String ID = "bf2541";

    private final SpiDevice device;

    SpiContract(SpiDevice device) {
        this.device = device;
        clause("one buffer is sent and received at once", () -> expectBytes(ID, identify(4)));
        clause("segments share one chip select, across a pause", () -> {
            byte[] id = new byte[3];
            transfer(new SpiSegment().set(bytes("9f"), null, 0, 1).thenPause(50), new SpiSegment().set(null, id, 0, 3));
            expectBytes(ID, id);
        });
        clause("the chip is deselected between transfers", () -> {
            transfer(new SpiSegment().set(bytes("9f00"), null, 0, 2));
            expectBytes(ID, identify(4));
        });
        clause("a segment touches only its part of a buffer", () -> {
            byte[] data = bytes("ee9f0000ee");
            transfer(new SpiSegment().set(data, null, 1, 1), new SpiSegment().set(null, data, 2, 2));
            expectBytes("ee9f" + ID.substring(0, 4) + "ee", data);
        });
        clause("the mode and the speed can be changed", () -> {
            device.configure(new SpiConfig(3, 4_000_000, 8, false));
            expectBytes(ID, identify(4));
            device.configure(SpiConfig.DEFAULT);
        });
        clause("the largest transfer passes, and one byte more is refused", () -> {
            expect(4096, device.maxTransferSize());
            expectFailure(() -> identify(4097), Kind.INVALID);
            expectBytes(ID, identify(4096));
        });
    }

    private void transfer(SpiSegment... segments) {
        device.transfer(segments);
    }

    private byte[] identify(int length) {
        byte[] data = Arrays.copyOf(bytes("9f"), length);
        transfer(new SpiSegment().set(data, data, 0, length));
        return Arrays.copyOfRange(data, 1, 4);
    }
}
