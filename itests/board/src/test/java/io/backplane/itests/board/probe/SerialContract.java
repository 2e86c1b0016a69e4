package io.backplane.itests.board.probe;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Needs a port whose far end echoes. */
final class SerialContract extends Contract {

    SerialContract(SerialPort port) {
        clause("a silent line gives no bytes at the deadline", () -> {
            Duration deadline = Duration.ofMillis(50);
            long start = System.nanoTime();
            expect(0, port.read(new byte[1], 0, 1, deadline));
            expect(true, System.nanoTime() - start >= deadline.toNanos());
        });
        clause("every byte value passes unchanged", () -> {
            byte[] all = new byte[256];
            for (int value = 0; value < all.length; value++) {
                all[value] = (byte) value;
            }
            port.write(all, 0, all.length, AMPLE);
            expectBytes(HexFormat.of().formatHex(all), receive(port, all.length));
        });
        clause("calls touch only their part of a buffer", () -> {
            byte[] data = bytes("ee42eeee");
            port.write(data, 1, 1, AMPLE);
            expect(1, port.read(data, 2, 1, AMPLE));
            expectBytes("ee4242ee", data);
        });
        clause("new framing keeps the bytes that wait", () -> {
            port.write(bytes("010203"), 0, 3, AMPLE);
            expectBytes("01", receive(port, 1));
            port.configure(new SerialConfig(8930, 8, SerialConfig.Parity.EVEN, 2, SerialConfig.Flow.NONE));
            expectBytes("0203", receive(port, 2));
            port.configure(SerialConfig.of(115_200));
        });
        clause("a waiting read lets a write through", () -> {
            FutureTask<byte[]> reader = new FutureTask<>(() -> receive(port, 1));
            new Thread(reader).start();
            port.write(bytes("7e"), 0, 1, AMPLE);
            expectBytes("7e", reader.get(AMPLE.toSeconds(), TimeUnit.SECONDS));
        });
    }

    static byte[] receive(SerialPort port, int length) {
        byte[] data = new byte[length];
        for (int have = 0; have < length; ) {
            int count = port.read(data, have, length - have, AMPLE);
            if (count == 0) {
                throw new AssertionError("only " + have + " of " + length + " bytes came");
            }
            have += count;
        }
        return data;
    }
}
