package io.backplane.driver.pcf8574.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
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
        Conformance.verify(() -> modelled(name));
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
}
