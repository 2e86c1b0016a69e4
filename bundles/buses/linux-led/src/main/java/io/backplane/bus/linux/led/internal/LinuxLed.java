package io.backplane.bus.linux.led.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Discovery;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.linux.Access;
import io.backplane.linux.Host;
import io.backplane.linux.Locator;
import io.backplane.linux.Node;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** An LED of the kernel's LED class, as a switch or as a percentage. */
@Component
@Names({"linux-led", "linux-dimmable-led"})
public final class LinuxLed implements Driver {
    private static final String DIMMABLE = "linux-dimmable-led";
    private static final Locator LEDS =
            new Locator("LED", "/sys/class/leds", "", false, "enable it in the device tree and load its driver");

    private static final Setting<List<String>> NAME =
            Setting.text("name", "The LED's name in /sys/class/leds").list();

    private static final String SAFE =
            "The value at shutdown and when no application is in control; if omitted, the LED is handed back";

    private final Host host;

    @Activate
    public LinuxLed(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return name.equals(DIMMABLE)
                ? Declaration.of(
                        "An LED of Linux with a brightness",
                        NAME,
                        Setting.quantity(Outputs.SAFE_PERCENT.name(), Unit.PERCENT, 0, 100, SAFE)
                                .optional(),
                        Outputs.HOLD)
                : Declaration.of(
                        "An LED of Linux",
                        NAME,
                        Setting.flag(Outputs.SAFE_STATE.name(), SAFE).optional(),
                        Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        LEDS.check(settings, NAME);
        if (name.equals(DIMMABLE)) {
            layout.actuator(Layout.SOLE);
        } else {
            layout.binaryOutput(Layout.SOLE);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        return new Led(host, context.name(), find(context.settings()));
    }

    @Override
    public boolean borrowsOutputs(String name) {
        return true;
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node led = find(settings);
            return List.of(Access.examine(led.folder().resolve("brightness"), led.toString()));
        });
    }

    /** Each is listed as a switch: sysfs does not tell reliably which ones dim. */
    @Override
    public List<Discovery> discover(String name, boolean probe) {
        return name.equals(DIMMABLE)
                ? List.of()
                : LEDS.list(host).stream()
                        .map(led -> Discovery.of(led.name()).with(NAME, led.name()))
                        .toList();
    }

    private Node find(Settings settings) {
        return LEDS.find(host, settings, Locator.Trait.of(NAME, settings, node -> Optional.of(node.name())));
    }
}
