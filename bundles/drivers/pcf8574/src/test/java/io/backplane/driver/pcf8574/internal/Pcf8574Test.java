package io.backplane.driver.pcf8574.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.sim.Simulator.Fault;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Pcf8574Test {
    private static Bench modelled(String name) {
        return Bench.of(new Pcf8574Driver(), name).model(new Pcf8574Model());
    }

    @ParameterizedTest
    @ValueSource(strings = {"pcf8574", "pcf8574a"})
    void conforms(String name) {
        Conformance.verifyStrictly(() -> modelled(name));
    }

    @Test
    void anInputThatReadsLowIsNotWrittenLow() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x38, "r FE", "w 7F", "w FF")) {
            GpioLine line =
                    Bench.of(new Pcf8574Driver(), "pcf8574a").wire("bus", bus).port("7", GpioLine.class);
            line.configure(GpioConfig.OUTPUT, false);
            line.set(true);
        }
    }

    @Test
    void anotherAddressDoesNotInheritTheLatch() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x20, "r FF", "w FE")) {
            Bench bench = Bench.of(new Pcf8574Driver(), "pcf8574").wire("bus", bus);
            bench.port(GpioBank.PORT, GpioBank.class).configure(new int[] {0}, GpioConfig.OUTPUT, 0);
            bus.expect(0x21, "r FF");
            bench.set("address", "0x21").swap();
        }
    }

    @Test
    void aSwapKeepsAHighOutputThatItsLoadPullsLow() {
        Bench bench = modelled("pcf8574").sense("1", 0).sense("2", 0);
        bench.port("0", GpioLine.class).configure(GpioConfig.OUTPUT, false);
        bench.port("1", GpioLine.class).configure(GpioConfig.OUTPUT, true);
        GpioLine button = bench.port("2", GpioLine.class);
        button.configure(GpioConfig.INPUT, false);
        bench.moves();
        assertThat(bench.swap().moves()).isEmpty();
        assertThat(button.isHigh()).isFalse();
        bench.sense("2", Double.NaN);
        assertThat(button.isHigh()).isTrue();
    }

    @Test
    void aBrownOutIsUndoneAndReported() {
        Bench bench = modelled("pcf8574");
        bench.port("0", GpioLine.class).configure(GpioConfig.OUTPUT, false);
        assertThat(bench.powerCycle().driven("0")).isEqualTo(1);
        assertThatThrownBy(bench::verify).hasMessageContaining("has been reset");
        assertThat(bench.driven("0")).isZero();
    }

    @Test
    void aLineThatCannotBePulledLowLeavesTheOthersWorking() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x20, "r FF", "w F7", "r FF", "w F7", "r FF", "r F7")) {
            Bench bench = Bench.of(new Pcf8574Driver(), "pcf8574").wire("bus", bus);
            bench.port("3", GpioLine.class).configure(GpioConfig.OUTPUT, false);
            assertThat(bench.verify().degraded()).get().asString().contains("line 3 stays high");
            assertThat(bench.verify().degraded()).isEmpty();
        }
    }

    @Test
    void eightLowLinesAreNoStuckBus() {
        Bench bench = modelled("pcf8574");
        GpioBank bank = bench.port(GpioBank.PORT, GpioBank.class);
        int[] all = {0, 1, 2, 3, 4, 5, 6, 7};
        bank.configure(all, GpioConfig.OUTPUT, 0);
        assertThat(bank.get(all)).isZero();
        assertThatThrownBy(bench.fault(Fault.ZEROS)::verify).hasMessageContaining("SDA is stuck low");
    }

    @Test
    void intIsPulledUpAndTheCheckSwallowsNoEdge() {
        Bench bench = modelled("pcf8574").set("interrupt", "gpio");
        List<Boolean> edges = new ArrayList<>();
        GpioLine button = bench.port("2", GpioLine.class);
        button.configure(GpioConfig.INPUT, false);
        button.listen((level, nanoTime, lost) -> edges.add(level));
        assertThat(bench.lineConfig("interrupt").bias()).isEqualTo(GpioConfig.Bias.PULL_UP);

        bench.sense("2", 0).verify();
        assertThat(edges).containsExactly(false);
    }

    @Test
    void hasNoDump() {
        assertThatThrownBy(modelled("pcf8574").replay("00: 00 01")::open).hasMessageContaining("no registers");
    }
}
