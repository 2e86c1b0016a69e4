package io.backplane.itests.board.probe;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.port.HardwareException.Kind;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Needs a TMP105 at 0x48, an AT24C32 at 0x50 and nothing at 0x33. */
final class I2cContract extends Contract {
    private static final int SENSOR = 0x48;
    private static final int EEPROM = 0x50;
    private static final int ABSENT = 0x33;

    private final I2cBus bus;

    I2cContract(I2cBus bus) {
        this.bus = bus;
        clause("a register is written, then read after a repeated START", () -> {
            transfer(write(SENSOR, "035180"));
            transfer(write(SENSOR, "024a80"));
            expectBytes("5180", read(SENSOR, "03", 2));
        });
        clause("the chip keeps its pointer between transactions", () -> {
            byte[] data = new byte[2];
            transfer(write(SENSOR, "02"));
            transfer(I2cMessage.read(SENSOR, data));
            expectBytes("4a80", data);
        });
        clause("a message touches only its part of a buffer", () -> {
            byte[] data = bytes("ee03eeeeee");
            transfer(
                    new I2cMessage().set(SENSOR, 0, data, 1, 1),
                    new I2cMessage().set(SENSOR, I2cMessage.READ, data, 2, 2));
            expectBytes("ee035180ee", data);
        });
        clause("memory takes a two-byte address, high byte first", () -> {
            transfer(write(EEPROM, "0120c0ffee"));
            expect(true, bus.probe(EEPROM, 10_000, AMPLE));
            expectBytes("ffee", read(EEPROM, "0121", 2));
        });
        clause("an absent chip fails the call and leaves the bus usable", () -> {
            expectFailure(() -> read(ABSENT, "00", 1), Kind.NACK, Kind.TIMEOUT);
            expectBytes("5180", read(SENSOR, "03", 2));
        });
        clause("a probe tells present from absent, without failing", () -> {
            expect(false, bus.probe(ABSENT, 1, AMPLE));
            expect(true, bus.probe(SENSOR, 1, AMPLE));
        });
        clause("42 messages pass and 43 are refused", () -> {
            I2cMessage[] messages = new I2cMessage[43];
            Arrays.setAll(messages, i -> i % 2 == 0 ? write(SENSOR, "03") : I2cMessage.read(SENSOR, new byte[2]));
            expectFailure(() -> transfer(messages), Kind.INVALID);
            transfer(Arrays.copyOf(messages, 42));
            expectBytes("5180", messages[41].data());
        });
        clause("8,192 bytes pass and 8,193 are refused", () -> {
            expectFailure(() -> read(EEPROM, "0000", 8193), Kind.INVALID);
            // The 4 KiB chip wraps around.
            expectBytes("c0ffee", Arrays.copyOfRange(read(EEPROM, "0000", 8192), 0x1120, 0x1123));
        });
        clause("asynchronous transfers run in the order started", () -> {
            byte[] data = new byte[2];
            CompletableFuture<Void> first = bus.transferAsync(new I2cMessage[] {write(SENSOR, "035200")}, AMPLE);
            CompletableFuture<Void> second =
                    bus.transferAsync(new I2cMessage[] {write(SENSOR, "03"), I2cMessage.read(SENSOR, data)}, AMPLE);
            CompletableFuture.allOf(first, second).get(AMPLE.toSeconds(), TimeUnit.SECONDS);
            expectBytes("5200", data);
        });
        clause("a held bus refuses another thread at its deadline", () -> {
            FutureTask<Boolean> other = new FutureTask<>(
                    () -> expectFailure(
                            () -> bus.transfer(new I2cMessage[] {write(SENSOR, "03")}, Duration.ofMillis(20)),
                            Kind.BUSY),
                    true);
            bus.lock(AMPLE);
            try {
                new Thread(other).start();
                other.get(AMPLE.toSeconds(), TimeUnit.SECONDS);
            } finally {
                bus.unlock();
            }
        });
        clause("recovery leaves the chips as they were", () -> {
            bus.recover();
            expectBytes("5200", read(SENSOR, "03", 2));
        });
    }

    private void transfer(I2cMessage... messages) {
        bus.transfer(messages, AMPLE);
    }

    private byte[] read(int address, String pointer, int length) {
        byte[] data = new byte[length];
        transfer(write(address, pointer), I2cMessage.read(address, data));
        return data;
    }

    private static I2cMessage write(int address, String hex) {
        return I2cMessage.write(address, bytes(hex));
    }
}
