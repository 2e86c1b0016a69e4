package io.backplane.driver.mcp230xx.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.port.Subscription;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Mcp230xxTest {
    private final Bench bench = modelled("mcp23017");

    private static Bench modelled(String name) {
        return Bench.of(new Mcp230xxDriver(), name).model(new Mcp230xxModel());
    }

    private static GpioConfig config(GpioConfig.Mode mode, GpioConfig.Bias bias) {
        return new GpioConfig(mode, bias, Duration.ZERO);
    }

    private GpioLine line(int number, GpioConfig config, boolean high) {
        GpioLine line = bench.port(Integer.toString(number), GpioLine.class);
        line.configure(config, high);
        return line;
    }

    @ParameterizedTest
    @ValueSource(strings = {"mcp23017", "mcp23008"})
    void conforms(String name) {
        Conformance.verifyStrictly(() -> modelled(name));
    }

    @Test
    void aWriteStartsFromTheLatchAndNotFromThePins() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bench.wire("bus", bus.expect(0x20, "w 0A r 00", "w 0A 40", "w 06 r 00", "w 06 A5"));
            bus.expect(0x20, "w 02 r 00", "w 14 r 11", "w 00 r EE");
            GpioLine line = line(4, GpioConfig.OUTPUT, true);
            bus.expect(0x20, "w 12 r 10 00", "w 06 r A5", "w 06 r A5", "w 14 r 11", "w 14 01");
            assertThat(line.isHigh()).isTrue();
            line.set(false);
        }
    }

    @Test
    void anOutputThatStartsHighIsNeverLow() {
        line(12, GpioConfig.OUTPUT, true);
        assertThat(bench.moves()).containsExactly(new Bench.Move("12", 1));
    }

    @ParameterizedTest
    @CsvSource({"OPEN_DRAIN, true, 0", "OPEN_SOURCE, false, 1"})
    void anOpenOutputDrivesOneLevelAndFloatsForTheOther(GpioConfig.Mode mode, boolean floating, double driven) {
        GpioLine line = line(9, config(mode, GpioConfig.Bias.AS_IS), floating);
        line.set(!floating);
        bench.swap();
        line.set(floating);
        assertThat(bench.moves()).extracting(Bench.Move::value).containsExactly(driven, Double.NaN);
    }

    @Test
    void anInputSeesItsPullUpAndTheOutside() {
        GpioLine line = line(15, config(GpioConfig.Mode.INPUT, GpioConfig.Bias.PULL_UP), false);
        assertThat(line.isHigh()).isTrue();
        bench.sense("15", 0);
        assertThat(line.isHigh()).isFalse();
        assertThatThrownBy(() -> line.set(true)).hasMessage("line 15 is an input");
    }

    @Test
    void aResetChipIsNoticedAtTheNextWrite() {
        GpioLine line = line(0, GpioConfig.OUTPUT, false);
        bench.powerCycle();
        assertThatThrownBy(() -> line.set(true)).hasMessageContaining("has been reset");
    }

    @Test
    void aGroupIsUsedAsItWasConfigured() {
        GpioBank bank = bench.port(GpioBank.PORT, GpioBank.class);
        int[] group = {9, 2, 3};
        bank.configure(group, GpioConfig.OUTPUT, 0b001);
        bank.set(group, 0b101);
        assertThat(bank.get(group)).isEqualTo(0b101);
        assertThat(Stream.of("9", "2", "3").map(bench::driven)).containsExactly(1.0, 0.0, 1.0);
        assertThatThrownBy(() -> line(2, GpioConfig.INPUT, false)).hasMessageContaining("another group");
        assertThatThrownBy(() -> bank.get(new int[] {16})).hasMessageContaining("from 0 to 15");
        bank.release(group);
        assertThat(line(2, GpioConfig.OUTPUT, true).isHigh()).isTrue();
    }

    @Test
    void edgesComeThroughTheInterruptLineAndSurviveASwap() {
        bench.set("interrupt", "gpio").sense("interrupt", 1).sense("10", 1);
        List<Boolean> edges = new ArrayList<>();
        Subscription subscription =
                line(10, GpioConfig.INPUT, false).listen((level, nanoTime, lost) -> edges.add(level));
        assertThat(bench.chip().memory("registers", new byte[0])[0x05])
                .as("GPINTENB")
                .isEqualTo((byte) 0x04);
        bench.sense("10", 0).sense("interrupt", 0).sense("interrupt", 1).swap();
        bench.sense("10", 1).sense("11", 1).sense("interrupt", 0).sense("interrupt", 1);
        subscription.close();
        bench.sense("10", 0).sense("interrupt", 0);
        assertThat(edges).containsExactly(false, true);
    }

    @Test
    void saysWhatItCannotDo() {
        GpioLine line = line(1, GpioConfig.INPUT, false);
        assertThatThrownBy(() -> line.listen((level, nanoTime, lost) -> {})).hasMessageContaining("'interrupt'");
        assertThatThrownBy(() -> line.configure(config(GpioConfig.Mode.INPUT, GpioConfig.Bias.PULL_DOWN), false))
                .hasMessageContaining("pull-up resistors only");
    }

    @Test
    void anInputThatLostItsPullUpIsAnErrorUntilTheChipIsReopened() {
        GpioLine line = line(11, config(GpioConfig.Mode.INPUT, GpioConfig.Bias.PULL_UP), false);
        bench.powerCycle();
        assertThatThrownBy(line::isHigh).hasMessageContaining("has been reset");
        bench.swap();
        assertThat(line.isHigh()).isTrue();
    }

    @Test
    void anInputThatLostItsInterruptIsNoticedAtTheNextRead() {
        bench.set("interrupt", "gpio").sense("interrupt", 1);
        GpioLine line = line(3, GpioConfig.INPUT, false);
        line.listen((level, nanoTime, lost) -> {});
        bench.powerCycle();
        assertThatThrownBy(line::isHigh).hasMessageContaining("has been reset");
    }

    @ParameterizedTest
    @CsvSource({"0x01, 0xFF", "0x15, 0x00"})
    void aDirectionOrALatchThatChangedByItselfIsRestored(int register, int value) {
        line(12, GpioConfig.OUTPUT, true);
        bench.verify().chip().memory("registers", new byte[0])[register] = (byte) value;
        assertThatThrownBy(bench::verify).hasMessageContaining("outputs have changed");
        assertThat(bench.verify().driven("12")).isEqualTo(1);
    }

    @Test
    void warnsOnceOfAnInputThatCanCorruptTheBus() {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        PrintStream before = System.err;
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            line(7, GpioConfig.OUTPUT, false);
            line(14, GpioConfig.INPUT, false);
            line(15, GpioConfig.INPUT, false);
            bench.swap();
        } finally {
            System.setErr(before);
        }
        assertThat(log.toString(UTF_8).lines())
                .singleElement()
                .asString()
                .contains("bench.15 should only be an output");
    }
}
