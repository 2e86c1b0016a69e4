package io.backplane.driver.binaryio.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.GpioConfig;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BinaryIoTest {
    private static Bench output() {
        return Bench.of(new BinaryOutputDriver(), "binary-output")
                .model(new ContactModel())
                .set("active", "low");
    }

    private static Bench input() {
        return Bench.of(new BinaryInputDriver(), "binary-input")
                .model(new ContactModel())
                .set("active", "low")
                .sense("pin", 1);
    }

    @Test
    void conforms() {
        Conformance.verify(BinaryIoTest::output);
        Conformance.verify(BinaryIoTest::input);
    }

    @Test
    void anActiveLowRelayThatStartsOffNeverGoesLow() {
        Bench bench = output().set("drive", "open-drain").set("bias", "pull-up").open();
        assertThat(bench.moves()).containsExactly(new Bench.Move("pin", 1));
        assertThat(bench.lineConfig("pin"))
                .isEqualTo(new GpioConfig(GpioConfig.Mode.OPEN_DRAIN, GpioConfig.Bias.PULL_UP, Duration.ZERO));
    }

    @Test
    void doctorNamesTheResistorThatGivesTheSafeLevel() {
        assertThat(examine(Map.of("pin", "P9_12", "safe", "on"))).contains("P9_12 needs a pull-up resistor");
        assertThat(examine(Map.of("pin", "P9_12", "safe", "off"))).contains("pull-down");
        assertThat(examine(Map.of("pin", "P9_12", "safe", "off", "active", "low")))
                .contains("pull-up");
        assertThat(examine(Map.of("pin", "P9_12", "safe", "on", "active", "low")))
                .contains("pull-down");
        assertThat(examine(Map.of("pin", "P9_12"))).isEqualTo("[]");
    }

    private static String examine(Map<String, Object> settings) {
        BinaryOutputDriver driver = new BinaryOutputDriver();
        return driver.examine("binary-output", driver.declare("binary-output").parse(settings))
                .toString();
    }

    @Test
    void aToggledOutputStaysSoThroughASwap() {
        Bench bench = output();
        BinaryOutput relay = bench.port("", BinaryOutput.class);
        bench.moves();
        relay.toggle();
        assertThat(bench.swap().moves()).containsExactly(new Bench.Move("pin", 0));
        assertThat(relay.isOn()).isTrue();
    }

    @Test
    void anActiveLowInputReportsItsEdgesInvertedAndOnceAcrossASwap() {
        Bench bench = input().set("debounce", "10 ms");
        BinaryInput door = bench.port("", BinaryInput.class);
        List<Boolean> edges = new ArrayList<>();
        door.listen((on, nanoTime, lost) -> edges.add(on));
        bench.sense("pin", 0).swap();
        assertThat(door.isOn()).isTrue();
        bench.sense("pin", 1);
        assertThat(edges).containsExactly(true, false);
        assertThat(bench.lineConfig("pin").debounce()).hasMillis(10);
    }
}
