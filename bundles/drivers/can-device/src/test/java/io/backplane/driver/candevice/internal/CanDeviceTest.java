package io.backplane.driver.candevice.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.platform.State;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import io.backplane.setting.SettingException;
import io.backplane.testkit.Bench;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CanDeviceTest {
    private static final String SPEED = "speed receive=0x181 bits=16 scale=0.5 unit=rpm invalid=0xFFFF";
    private static final String FAULT = "fault receive=0x181 bit=16 bits=1";
    private static final String DEMAND = "demand send=0x18FF0102 bit=8 bits=8 zero=50 full=250 initial=20% length=3";
    private static final String COMMAND = "command send=0x18FF0102 bits=8 constant=0xA5";
    private static final String ENABLE = "enable send=0x18FF0102 bit=16 bits=1 initial=on";

    private final List<String> sent = new ArrayList<>();
    private CanBus.Listener listener;
    private CanBus.State state = CanBus.State.ACTIVE;
    private Bench bench;

    private final CanBus bus = new CanBus() {
        @Override
        public void send(CanFrame frame) {
            if (state != State.ACTIVE) {
                throw new HardwareException(Kind.IO, "can0 is bus-off");
            }
            sent.add(frame.toString());
        }

        @Override
        public Subscription listen(Listener next) {
            listener = next;
            return () -> listener = null;
        }

        @Override
        public State state() {
            return state;
        }
    };

    /** Each row is a name and its cells. */
    private Bench with(String... rows) {
        String[] cells = Stream.of(rows)
                .map(row -> List.of(row.split(" ", -1)))
                .flatMap(row ->
                        row.stream().skip(1).flatMap(cell -> Stream.of((row.get(0) + "=" + cell).split("=", -1))))
                .toArray(String[]::new);
        bench = Bench.of(new CanDeviceDriver(), "can-device").wire("bus", bus).set("signals", cells);
        return bench;
    }

    private void arrive(String frame) {
        listener.frame(CanFrame.parse(frame), bench.time().nanoTime());
    }

    private void unreadable(String cause) {
        assertThatThrownBy(() -> bench.read("speed"))
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        HardwareException.class, e -> assertThat(e.kind()).isEqualTo(Kind.BAD_DATA));
    }

    @Test
    void anInputIsGoodUntilItsDeadlineThroughASwapToo() {
        with(SPEED).open();
        unreadable("no frame 0x181 has come within 1000 ms");
        arrive("181#B80B");
        bench.time().sleep(Duration.ofMillis(900));
        assertThat(bench.swap().read("speed")).isEqualTo(1500);
        for (String other : List.of("182#0000", "00000181#0000", "181#R2")) {
            arrive(other);
        }
        assertThat(bench.read("speed")).isEqualTo(1500);
        bench.time().sleep(Duration.ofMillis(101));
        state = CanBus.State.BUS_OFF;
        unreadable("the bus is bus-off");
        assertThat(bench.step().degraded()).isPresent();
        arrive("181#0200");
        assertThat(bench.step().degraded()).isEmpty();
    }

    @Test
    void aShortFrameAMarkerAndAFrameKeptForAnotherIdentifierAreNoValues() {
        with(SPEED).open();
        arrive("181#B8");
        unreadable("has 1 bytes");
        arrive("181#FFFF");
        unreadable("has no value");
        arrive("181#B80B");
        bench.set("signals", "speed", "receive", "0x182", "speed", "bits", "16").swap();
        unreadable("no frame 0x182");
    }

    @Test
    void aBitIsASwitchWithEdges() {
        List<Boolean> edges = new ArrayList<>();
        BinaryInput fault = with(SPEED, FAULT).port("fault", BinaryInput.class);
        fault.listen((level, time, lost) -> edges.add(level));
        Stream.of("181#000000", "181#000001", "181#FF0003", "181#0000FE").forEach(this::arrive);
        assertThat(edges).containsExactly(true, false);
        assertThat(fault.isOn()).isFalse();
    }

    @Test
    void outputsShareAFrameThatIsSentOnAChangeAndAgainAndAgain() {
        Actuator demand = with(COMMAND, DEMAND, ENABLE).port("demand", Actuator.class);
        assertThat(bench.ports()).containsOnlyKeys("demand", "enable");
        bench.step();
        demand.set(100);
        demand.set(99.9);
        bench.port("enable", BinaryOutput.class).set(false);
        assertThat(sent).containsExactly("18FF0102#A55A01", "18FF0102#A5FA01", "18FF0102#A5FA00");
        sent.clear();
        bench.swap().run(Duration.ofMillis(950));
        assertThat(sent).hasSize(10).containsOnly("18FF0102#A5FA00");
        assertThat(demand.get()).isEqualTo(100);
    }

    @Test
    void aSilentNodeStillHearsItsOutputsAndAWriteThatCannotBeSentFails() {
        Actuator demand = with(SPEED, DEMAND).port("demand", Actuator.class);
        assertThat(sent).hasSize(10);
        state = CanBus.State.BUS_OFF;
        assertThat(bench.step().degraded()).contains("can0 is bus-off");
        assertThatThrownBy(() -> demand.set(20)).hasMessageContaining("bus-off");
    }

    @Test
    void anFdFrameGrowsToALengthThatTheBusCarries() {
        with("far send=1 bit=64 bits=8 full=255 initial=100%")
                .set("format", "fd-brs")
                .step();
        assertThat(sent).containsExactly("001##10000000000000000FF000000");
    }

    @ParameterizedTest
    @CsvSource({
        "a bits=8, either receive or send",
        "a receive=0x800 extended=off bits=8, above 0x7FF",
        "a receive=1 bit=60 bits=8, format: fd",
        "a receive=1 bits=16 type=float, 32 or 64",
        "a receive=1 bits=8 invalid=0x100, invalid does not fit",
        "a receive=1 bits=8 safe=100%, safe is not for an input",
        "a send=1 bits=8, full is missing",
        "a send=1 bits=8 full=256, full does not fit",
        "a send=1 bits=8 full=255 scale=2, scale is not for an output",
        "a send=1 bits=8 full=255 safe=on, safe",
        "a send=1 bits=16 full=255 length=1, a length of 1",
        "a send=1 bits=8 full=255;b send=1 bit=7 bits=1, b: it shares bits with a",
        "a send=1 bits=1 length=1;b send=1 bit=8 bits=1, disagree",
        "a send=1 bits=1;b receive=1 bit=1 bits=1, one sender"
    })
    void whatMakesNoSenseIsRefusedByName(String rows, String cause) {
        assertThatThrownBy(() -> with(rows.split(";", -1)).ports())
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(cause);
    }
}
