package io.backplane.driver.at24.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Storage;
import io.backplane.setting.Names;
import io.backplane.sim.Simulator.Fault;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class At24Test {
    private static Bench modelled(String name) {
        return Bench.of(new At24Driver(), name).model(new At24Model());
    }

    private static Storage scripted(String name, ScriptedI2cBus bus) {
        return Bench.of(new At24Driver(), name).wire("bus", bus).port(Layout.SOLE, Storage.class);
    }

    static String[] names() {
        return At24Driver.class.getAnnotation(Names.class).value();
    }

    @ParameterizedTest
    @MethodSource("names")
    void conformsAndStoresAWholeImage(String name) {
        Conformance.verifyStrictly(() -> modelled(name));
        Bench bench = modelled(name);
        Storage eeprom = bench.port(Layout.SOLE, Storage.class);
        byte[] image = new byte[(int) eeprom.size()];
        byte[] back = new byte[image.length];
        new Random(1).nextBytes(image);
        eeprom.write(0, image, 0, 5);
        eeprom.write(5, image, 5, image.length - 5);
        bench.powerCycle();
        eeprom.read(0, back, 0, back.length);
        assertThat(back).isEqualTo(image);
    }

    @Test
    void fourBytesAt14AreTwoWritesWithPollingBetween() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x50, "w 00 r FF", "w 0E 01 02")
                    .fail(0x50, "r 00", Kind.NACK)
                    .expect(0x50, "r 00", "w 0E r 01 02", "w 10 03 04", "r 00", "w 10 r 03 04");
            scripted("at24c04", bus).write(14, new byte[] {1, 2, 3, 4}, 0, 4);
        }
    }

    @Test
    void highAddressBitsGoInTheI2cAddressOrASecondByte() {
        byte[] data = new byte[2];
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x50, "w 00 r FF", "w FF r 01").expect(0x51, "w 00 r 02");
            scripted("at24c04", bus).read(255, data, 0, 2);
            assertThat(data).containsExactly(1, 2);
            scripted("at24c32", bus.expect(0x50, "w 00 00 r FF", "w 0F FE r 03 04"))
                    .read(4094, data, 0, 2);
            assertThat(data).containsExactly(3, 4);
        }
    }

    @Test
    void aWriteThatTheChipIgnoresIsAnError() {
        Storage eeprom =
                scripted("at24c02", new ScriptedI2cBus().expect(0x50, "w 00 r FF", "w 00 01", "r 00", "w 00 r FF"));
        assertThatThrownBy(() -> eeprom.write(0, new byte[] {1}, 0, 1)).hasMessageContaining("WP pin");
    }

    @Test
    void refusesWhatCannotWork() {
        Storage eeprom = modelled("at24c02").set("read-only", "yes").port(Layout.SOLE, Storage.class);
        assertThatThrownBy(() -> eeprom.read(255, new byte[2], 0, 2)).hasMessageContaining("not within");
        assertThatThrownBy(() -> eeprom.erase(1, Long.MAX_VALUE)).hasMessageContaining("not within");
        assertThatThrownBy(() -> eeprom.erase(0, 1)).hasMessageContaining("read-only");
        assertThatThrownBy(modelled("at24c16").set("address", "0x52")::ports).hasMessageContaining("first, 0x50");
    }

    @Test
    void theModelWrapsAtThePageEndAndIsSilentWhileItWrites() {
        Bench bench = modelled("at24c04");
        I2cTarget chip = new I2cTarget(bench.wired("bus", I2cBus.class), 0x50, 0, Duration.ofSeconds(1));
        chip.writeMemory(14, 1, new byte[] {1, 2, 3, 4}, 0, 4);
        assertThat(chip.isReady()).isFalse();
        bench.time().sleep(Duration.ofMillis(5));
        assertThat(List.of(chip.readWord(14), chip.readWord(0), chip.readWord(16)))
                .containsExactly(0x0102, 0x0304, 0xFFFF);
    }

    @Test
    void zerosInTheCellsAreToldFromAStuckLine() {
        Bench bench = modelled("at24c02");
        Storage eeprom = bench.port(Layout.SOLE, Storage.class);
        eeprom.write(0, new byte[4], 0, 4);
        bench.fault(Fault.ZEROS);
        assertThatThrownBy(() -> eeprom.read(0, new byte[4], 0, 4)).hasMessageContaining("SDA is stuck low");
    }

    @ParameterizedTest
    @CsvSource({"at24c32, 00: 12 34, at most 2 KiB", "at24c02, 00: 3412, byte dump", "at24c04, 00: 12, only the first"})
    void aDumpThatCannotHoldTheCellsSaysSo(String name, String dump, String message) {
        Bench bench = modelled(name).replay(dump);
        assertThatThrownBy(() -> bench.port(Layout.SOLE, Storage.class).read(256, new byte[1], 0, 1))
                .hasMessageContaining(message);
    }
}
