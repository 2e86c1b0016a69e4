package io.backplane.driver.mcp3008.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.sim.Simulator.Fault;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSpiDevice;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Mcp3008Test {
    @ParameterizedTest
    @ValueSource(strings = {"mcp3008", "mcp3004"})
    void conforms(String name) {
        Supplier<Bench> benches = () -> {
            Bench bench = Bench.of(new Mcp3008Driver(), name).model(new Mcp3008Model());
            IntStream.range(0, 8).forEach(input -> bench.sense(Integer.toString(input), 0.4 * input));
            return bench;
        };
        Conformance.verifyStrictly(benches, Fault.ZEROS);
        Conformance.verifyStrictly(() -> benches.get().set("witness", "3"));
        assertThat(benches.get().read("3")).isCloseTo(1.2, within(0.002));
    }

    @Test
    void ignoresTheBitsBeforeTheResultButNotAMissingChip() {
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice()) {
            spi.expect("01 80 00", "FF F8 00").expect("01 80 00", "FF FA 00").expect("01 F0 00", "FF FF FF");
            Bench bench = Bench.of(new Mcp3008Driver(), "mcp3008")
                    .set("reference", "1.024 V")
                    .wire("bus", spi);
            assertThat(bench.read("0")).isEqualTo(0.512);
            assertThatThrownBy(() -> bench.read("7")).hasMessageContaining("no ADC answers");
        }
    }

    @Test
    void aWitnessTellsNoVoltageFromNoChipWhileMisoIsPulledLow() {
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice()) {
            spi.expect("01 80 00", "00 00 01").expect("01 80 00", "00 00 00").expect("01 F0 00", "00 03 FF");
            Bench bench =
                    Bench.of(new Mcp3008Driver(), "mcp3008").set("witness", "7").wire("bus", spi);
            assertThat(bench.read("0")).isZero();
            spi.expect("01 80 00", "00 00 00").expect("01 F0 00", "00 00 00");
            assertThatThrownBy(() -> bench.read("0")).hasMessageContaining("MISO is stuck low");
        }
    }

    /** From the tests of gobot's drivers. Their reply of all ones is left out, since it lacks the chip's null bit. */
    @ParameterizedTest
    @CsvSource({
        "mcp3004, 1, 01 90 00, FF F1 FF, 0x1FF",
        "mcp3004, 3, 01 B0 00, FF F2 11, 0x211",
        "mcp3008, 1, 01 90 00, FF F1 FF, 0x1FF",
        "mcp3008, 7, 01 F0 00, FF F2 11, 0x211"
    })
    void readsAsGobotDoes(String name, String input, String sent, String reply, int millivolts) {
        try (ScriptedSpiDevice spi =
                new ScriptedSpiDevice().expect("01 80 00", reply).expect(sent, reply)) {
            Bench bench = Bench.of(new Mcp3008Driver(), name)
                    .set("reference", "1.024 V")
                    .wire("bus", spi);
            assertThat(bench.read(input)).isCloseTo(millivolts / 1000.0, within(1e-9));
        }
    }
}
