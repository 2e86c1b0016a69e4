package io.backplane.itests.benchmarks.probe;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.driver.I2cTarget;
import io.backplane.platform.Platform;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Sensor;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;

/** The calls that are measured, each made as an application or a driver would make it. */
final class Calls {
    private final Services services;
    private final Map<String, IntConsumer> made = new HashMap<>();

    Calls(Services services) {
        this.services = services;
    }

    IntConsumer named(String name) {
        return made.computeIfAbsent(name, this::make);
    }

    private IntConsumer make(String name) {
        if (name.startsWith("poll:")) {
            return polling(name.substring("poll:".length()));
        }
        return switch (name) {
            case "i2c" -> {
                I2cTarget sensor = new I2cTarget(services.port(I2cBus.class, "i2c1"), 0x48, 0, Duration.ofSeconds(1));
                yield i -> sensor.readWord(0);
            }
            case "spi" -> {
                SpiDevice flash = services.port(SpiDevice.class, "spi1.0");
                flash.configure(SpiConfig.DEFAULT);
                byte[] readId = {(byte) 0x9F, 0, 0, 0};
                SpiSegment[] segments = {new SpiSegment().set(readId, new byte[4], 0, 4)};
                yield i -> flash.transfer(segments);
            }
            case "gpio" -> toggling("gpio5.6");
            case "mapped" -> toggling("gpio6.6");
            case "output" -> {
                BinaryOutput alarm = services.port(BinaryOutput.class, "alarm");
                yield i -> alarm.set((i & 1) == 1);
            }
            default -> throw new IllegalArgumentException("there is no call " + name);
        };
    }

    /** Reads the sensor of each slave on a bus in turn. */
    private IntConsumer polling(String bus) {
        Sensor[] sensors = services.get(Platform.class).ports().stream()
                .filter(port -> port.info().device().startsWith(bus + "-"))
                .map(port -> services.port(Sensor.class, port.info().name()))
                .toArray(Sensor[]::new);
        return i -> sensors[i % sensors.length].read();
    }

    private IntConsumer toggling(String name) {
        GpioLine line = services.port(GpioLine.class, name);
        line.configure(GpioConfig.OUTPUT, false);
        return i -> line.set((i & 1) == 1);
    }
}
