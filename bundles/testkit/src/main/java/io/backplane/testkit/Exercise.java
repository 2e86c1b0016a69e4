package io.backplane.testkit;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.bus.PwmChannel;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Display;
import io.backplane.port.Port;
import io.backplane.port.ReadablePort;
import io.backplane.port.RealTimeClock;
import io.backplane.port.Sensor;
import io.backplane.port.Storage;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;

/** Uses every port of a device once, in a way that can be repeated, and reports what came back. */
final class Exercise {
    private static final Instant MOMENT = Instant.parse("2024-02-29T23:59:30Z");

    private Exercise() {}

    static Map<String, Object> run(Bench bench) {
        Map<String, Object> results = new LinkedHashMap<>();
        bench.ready().ports().forEach((name, type) -> {
            if (!bench.layOut().isKept(name)) {
                results.put(
                        name,
                        type == ReadablePort.class ? bench.value(name) : use(bench.port(name, type), results.size()));
            }
        });
        results.put("(outputs)", bench.jig().outputs());
        return results;
    }

    /** Neighbouring ports get different values, so that a driver that mixes them up is caught. */
    private static Object use(Port port, int index) {
        if (port instanceof Sensor sensor) {
            double value = sensor.read();
            Conformance.require(Double.isFinite(value), "a sensor read " + value + "; did the bench sense() its port?");
            return value;
        } else if (port instanceof Actuator actuator) {
            actuator.set(40 + index % 20);
            return actuator.get();
        } else if (port instanceof BinaryOutput output) {
            output.set(true);
            Conformance.require(output.isOn(), "an output that was switched on reads off");
            return true;
        } else if (port instanceof BinaryInput input) {
            return input.isOn();
        } else if (port instanceof GpioLine line) {
            line.configure(index % 3 == 2 ? GpioConfig.INPUT : GpioConfig.OUTPUT, index % 3 == 0);
            return line.isHigh();
        } else if (port instanceof PwmChannel channel) {
            channel.set(20_000_000, 1_000_000L * (1 + index % 19), PwmChannel.Polarity.NORMAL);
            return channel.state();
        } else if (port instanceof RealTimeClock clock) {
            clock.set(MOMENT);
            Conformance.require(clock.read().equals(MOMENT), "a clock does not read the time that it was set to");
            return true;
        } else if (port instanceof I2cBus bus) {
            byte[] reply = new byte[1];
            bus.transfer(new I2cMessage[] {I2cMessage.read(ModelI2cBus.WITNESS, reply)}, Duration.ofSeconds(1));
            Conformance.require(reply[0] == index + 1, "a transfer went to the wrong branch");
            return reply[0];
        } else if (port instanceof Storage storage) {
            return store(storage);
        } else if (port instanceof Display display) {
            byte[] pixels = new byte[display.width() * display.height()];
            new Random(index).nextBytes(pixels);
            display.show(pixels);
            return pixels.length;
        }
        return "unused";
    }

    /** Writes across the middle of the chip, which is the end of a page on all of them. */
    private static long store(Storage storage) {
        byte[] data = {1, 2, 3, 4, 5};
        byte[] back = new byte[data.length];
        long middle = storage.size() / 2;
        storage.erase(middle - storage.eraseSize(), 2L * storage.eraseSize());
        storage.write(middle - 3, data, 0, data.length);
        storage.read(middle - 3, back, 0, back.length);
        Conformance.require(Arrays.equals(data, back), "storage returned " + Arrays.toString(back));
        return storage.size();
    }
}
