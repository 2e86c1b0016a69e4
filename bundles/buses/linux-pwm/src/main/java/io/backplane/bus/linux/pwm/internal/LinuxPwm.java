package io.backplane.bus.linux.pwm.internal;

import io.backplane.bus.PwmChannel;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Discovery;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.linux.Access;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Locator;
import io.backplane.linux.Node;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** PWM through sysfs. */
@Component
@Names("linux-pwm")
public final class LinuxPwm implements Driver {
    private static final Locator CHIPS = new Locator(
            "PWM chip",
            "/sys/class/pwm",
            "pwmchip",
            false,
            "enable the controller in the device tree and load its driver");

    private static final Setting<Integer> CHANNELS =
            Setting.integer("channels", 1, 64, "How many channels it has").orElse("1");
    private static final Setting<Integer> SHARED_PERIOD = Setting.integer(
                    "shared-period", 1, 64, "How many neighbouring channels share one period")
            .orElse("1");

    private final Host host;

    @Activate
    public LinuxPwm(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of("A PWM chip of Linux", Locator.DEVICE, Locator.CONTROLLER, CHANNELS, SHARED_PERIOD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        CHIPS.check(settings);
        for (int channel = 0; channel < settings.get(CHANNELS); channel++) {
            layout.port(Integer.toString(channel), PwmChannel.class);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        return new PwmChip(host, CHIPS.find(host, settings), settings.get(SHARED_PERIOD), context.time());
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node chip = CHIPS.find(host, settings);
            int wanted = settings.get(CHANNELS);
            int count = Attribute.findCount(chip.folder().resolve("npwm")).orElse(wanted);
            Finding access = Access.examine(chip.folder().resolve("export"), chip + ", channels: " + count);
            return count >= wanted
                    ? List.of(access)
                    : List.of(
                            access,
                            new Finding(Finding.Level.WARNING, chip + " has fewer than " + wanted + " channels"));
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        List<Node> chips = CHIPS.list(host);
        return chips.stream()
                .map(chip -> CHIPS.discovery(chip.name(), chip, chips)
                        .with(
                                CHANNELS,
                                Attribute.find(chip.folder().resolve("npwm")).stream()
                                        .toList()))
                .toList();
    }
}
