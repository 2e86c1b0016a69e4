package io.backplane.driver.rotaryencoder.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.Sensor;
import io.backplane.port.Subscription;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** A knob or a shaft with two contacts in quadrature. A knob's push button is a binary input of its own. */
@Component
@Names("rotary-encoder")
public final class RotaryEncoderDriver implements Driver {
    private static final Setting<String> A =
            Setting.port("a", GpioLine.class, "The line that changes first when the count rises; CLK on a KY-040");
    private static final Setting<String> B = Setting.port("b", GpioLine.class, "The other line");
    private static final Setting<GpioConfig.Bias> BIAS = Setting.choice(
                    "bias", GpioConfig.Bias.class, "The lines' internal resistors")
            .orElse("pull-up");
    private static final Setting<Integer> EDGES = Setting.integer(
                    "edges", 1, 4, "The edges from one click to the next: 1, 2 or 4")
            .orElse("4");
    private static final Setting<Integer> MIN = Setting.integer(
                    "min", -1_000_000_000, 0, "The count below which turning does nothing")
            .optional();
    private static final Setting<Integer> MAX = Setting.integer(
                    "max", 0, 1_000_000_000, "The count above which turning does nothing")
            .optional();

    @Override
    public Declaration declare(String name) {
        return Declaration.of("A knob or a shaft encoder on two GPIO lines", A, B, BIAS, EDGES, MIN, MAX);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Choices.code(EDGES, settings.get(EDGES), "", 1, 2, 4);
        layout.sensor("count", Unit.NONE);
        layout.sensor("missed", Unit.NONE);
        layout.value("zero", PortKind.action());
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        GpioLine a = context.port(A, GpioLine.class);
        GpioLine b = context.port(B, GpioLine.class);
        // No debouncing: a contact that bounces counts up and down by turns, and a filter would reorder the edges.
        GpioConfig input = new GpioConfig(GpioConfig.Mode.INPUT, settings.get(BIAS), Duration.ZERO);
        a.configure(input, false);
        b.configure(input, false);
        Quadrature counter = new Quadrature(
                context.kept(Quadrature.KEPT),
                settings.get(EDGES),
                settings.find(MIN).map(Integer::longValue).orElse(-Quadrature.UNLIMITED),
                settings.find(MAX).map(Integer::longValue).orElse(Quadrature.UNLIMITED));
        counter.startAt(a.isHigh(), b.isHigh());
        Subscription first = a.listen((high, nanoTime, lost) -> counter.edge(Quadrature.A, high, nanoTime, lost));
        try {
            return new Encoder(
                    counter,
                    a,
                    first,
                    b.listen((high, nanoTime, lost) -> counter.edge(Quadrature.B, high, nanoTime, lost)));
        } catch (HardwareException e) {
            first.close();
            throw e;
        }
    }

    private record Encoder(Quadrature counter, GpioLine line, Subscription first, Subscription second)
            implements Device {
        @Override
        public Port port(String name) {
            return switch (name) {
                case "count" -> Sensor.of(Unit.NONE, this::count);
                case "missed" -> Sensor.of(Unit.NONE, counter::missed);
                default -> (WritablePort) on -> counter.zero();
            };
        }

        private double count() {
            // A GPIO chip that has gone sends no edges, which must not pass for a shaft that stands.
            line.isHigh();
            return counter.count();
        }

        @Override
        public void close() {
            first.close();
            second.close();
        }
    }
}
