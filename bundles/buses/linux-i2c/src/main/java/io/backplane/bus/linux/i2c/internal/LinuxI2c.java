package io.backplane.bus.linux.i2c.internal;

import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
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
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** I2C through i2c-dev. */
@Component
@Names("linux-i2c")
public final class LinuxI2c implements Driver {
    private enum Role {
        MASTER,
        SLAVE
    }

    private static final Logger LOG = LoggerFactory.getLogger(LinuxI2c.class);
    private static final Locator ADAPTERS = new Locator(
            "I2C adapter",
            "/sys/class/i2c-dev",
            "i2c-",
            true,
            "enable the controller in the device tree and run modprobe i2c-dev");

    private static final Setting<List<String>> NAME = Setting.text(
                    "name", "The adapter's name, as i2cdetect -l shows it")
            .optional()
            .list();
    private static final Setting<Double> SPEED = Setting.quantity(
                    "speed", Unit.HERTZ, 1e3, 5e6, "The clock rate to expect; the device tree sets the real one")
            .optional();
    private static final Setting<Role> ROLE =
            Setting.choice("role", Role.class, "Only master is possible").orElse("master");
    private static final Setting<String> SCL =
            Setting.port("scl", GpioLine.class, "The clock line, for recovery").optional();
    private static final Setting<String> SDA =
            Setting.port("sda", GpioLine.class, "The data line, for recovery").optional();
    private static final Setting<Boolean> REBIND = Setting.flag(
                    "rebind", "Rebind the controller's kernel driver in a recovery; needs root")
            .orElse("off");

    private final Host host;

    @Activate
    public LinuxI2c(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "An I2C bus of Linux", Locator.DEVICE, Locator.CONTROLLER, NAME, SPEED, ROLE, SCL, SDA, REBIND);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        ADAPTERS.check(settings, NAME);
        if (settings.get(ROLE) == Role.SLAVE) {
            throw new SettingException(
                    ROLE, "Linux offers the slave role only to kernel drivers, such as i2c-slave-eeprom; use master");
        }
        if (settings.find(SCL).isPresent() != settings.find(SDA).isPresent()) {
            throw new SettingException(
                    settings.find(SCL).isPresent() ? SCL : SDA, "recovery needs both lines; name scl and sda");
        }
        layout.port(Layout.SOLE, I2cBus.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        LinuxI2cBus bus = new LinuxI2cBus(
                host,
                () -> find(settings),
                () -> context.findPort(SCL, GpioLine.class)
                        .map(scl -> new ClockPulses(scl, context.port(SDA, GpioLine.class), context.time())),
                settings.get(REBIND));
        Node node = bus.open();
        if (settings.find(SPEED).isPresent()) {
            new Controller(host, node)
                    .mismatch(settings.find(SPEED))
                    .ifPresent(warning -> LOG.warn("{}: {}", context.name(), warning));
        }
        return bus;
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node node = find(settings);
            Controller controller = new Controller(host, node);
            OptionalInt clock = controller.clockHertz();
            List<Finding> findings = new ArrayList<>();
            findings.add(Access.examine(
                    node.file(),
                    node + (clock.isPresent() ? " at " + clock.getAsInt() + " Hz" : ", clock rate unknown")));
            controller
                    .mismatch(settings.find(SPEED))
                    .ifPresent(warning -> findings.add(new Finding(Finding.Level.WARNING, warning)));
            if (controller.isCompatible("brcm,bcm2835-i2c") || controller.isCompatible("brcm,bcm2708-i2c")) {
                findings.add(new Finding(
                        Finding.Level.WARNING,
                        "the BCM2835 controller corrupts data when a chip uses clock stretching; put such a chip on"
                                + " an i2c-gpio bus, or lower the clock rate"));
            }
            return findings;
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        List<Node> adapters = ADAPTERS.list(host);
        return adapters.stream()
                .map(node -> new Census(host, node)
                        .describe(ADAPTERS.discovery(node.name().replace("-", ""), node, adapters), probe))
                .toList();
    }

    private Node find(Settings settings) {
        return ADAPTERS.find(
                host,
                settings,
                Locator.Trait.of(
                        NAME, settings, node -> Attribute.find(node.folder().resolve("name"))));
    }
}
