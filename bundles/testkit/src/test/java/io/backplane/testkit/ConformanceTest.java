package io.backplane.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that the rules can fail, with a relay driver that breaks one at a time. */
class ConformanceTest {
    enum Flaw {
        NONE,
        GLITCHES,
        DAWDLES,
        SWALLOWS,
        WRAPS,
        TRUSTS_CACHE,
        KEEPS_LISTENING,
        KEEPS_DEVICE
    }

    @Test
    void aSoundDriverPasses() {
        Conformance.verify(() -> Bench.of(new Relay(Flaw.NONE), "relay"));
    }

    @ParameterizedTest
    @CsvSource({
        "GLITCHES, a swap moved outputs",
        "DAWDLES, a swap waited for 5 ms",
        "SWALLOWS, switched on reads off",
        "WRAPS, the driver threw java.lang.IllegalStateException",
        "TRUSTS_CACHE, switched on reads off",
        "KEEPS_LISTENING, a subscription was left",
        "KEEPS_DEVICE, keeps a closed device alive"
    })
    void aFlawIsNamed(Flaw flaw, String message) {
        assertThatThrownBy(() -> Conformance.verify(() -> Bench.of(new Relay(flaw), "relay")))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(message);
    }

    @Names("relay")
    private static final class Relay implements Driver {
        private static final Setting<String> PIN = Setting.port("pin", GpioLine.class, "The coil");
        private static final Setting<String> SENSE = Setting.port("sense", GpioLine.class, "The contact");

        private final Flaw flaw;
        private final List<Device> opened = new ArrayList<>();

        Relay(Flaw flaw) {
            this.flaw = flaw;
        }

        @Override
        public Declaration declare(String name) {
            return Declaration.of("A relay", PIN, SENSE);
        }

        @Override
        public void layOut(String name, Settings settings, Layout layout) {
            layout.binaryOutput(Layout.SOLE);
        }

        @Override
        public Device open(DeviceContext context) {
            GpioLine pin = context.port(PIN, GpioLine.class);
            pin.configure(GpioConfig.OUTPUT, flaw != Flaw.GLITCHES && context.startValue(Layout.SOLE, false));
            context.time().sleep(Duration.ofMillis(flaw == Flaw.DAWDLES ? 5 : 0));
            if (flaw == Flaw.KEEPS_LISTENING) {
                GpioLine sense = context.port(SENSE, GpioLine.class);
                sense.configure(GpioConfig.INPUT, false);
                sense.listen((level, nanoTime, lost) -> {});
            }
            Coil coil = new Coil(pin, flaw);
            opened.add(port -> coil);
            return flaw == Flaw.KEEPS_DEVICE ? opened.get(opened.size() - 1) : opened.remove(0);
        }
    }

    private static final class Coil implements BinaryOutput {
        private final GpioLine pin;
        private final Flaw flaw;
        private boolean cached;

        Coil(GpioLine pin, Flaw flaw) {
            this.pin = pin;
            this.flaw = flaw;
        }

        @Override
        public void set(boolean on) {
            if (flaw == Flaw.TRUSTS_CACHE && cached == on) {
                return;
            }
            cached = on;
            try {
                pin.set(on);
            } catch (HardwareException e) {
                if (flaw != Flaw.SWALLOWS) {
                    throw flaw == Flaw.WRAPS ? new IllegalStateException(e) : e;
                }
            }
        }

        @Override
        public boolean isOn() {
            return pin.isHigh();
        }
    }
}
