package io.backplane.bus.linux.serial.internal;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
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
import io.backplane.port.Port;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Serial ports. */
@Component
@Names("linux-serial")
public final class LinuxSerial implements Driver {
    private static final Locator PORTS = new Locator(
            "serial port", "/sys/class/tty", "tty", true, "plug the adapter in, or enable the UART in the device tree");

    private static final Setting<Integer> BAUD = Setting.integer(
                    "baud", 1, 50_000_000, "The rate; any that the hardware can make")
            .orElse("115200");
    private static final Setting<Integer> DATA_BITS =
            Setting.integer("data-bits", 5, 8, "Bits in a character").orElse("8");
    private static final Setting<SerialConfig.Parity> PARITY = Setting.choice(
                    "parity", SerialConfig.Parity.class, "The parity bit")
            .orElse("none");
    private static final Setting<Integer> STOP_BITS =
            Setting.integer("stop-bits", 1, 2, "Stop bits").orElse("1");
    private static final Setting<SerialConfig.Flow> FLOW = Setting.choice(
                    "flow", SerialConfig.Flow.class, "What RTS and CTS do")
            .orElse("none");

    private final Host host;

    @Activate
    public LinuxSerial(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A serial port of Linux", Locator.DEVICE, Locator.CONTROLLER, BAUD, DATA_BITS, PARITY, STOP_BITS, FLOW);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        PORTS.check(settings);
        layout.port(Layout.SOLE, SerialPort.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        SerialConfig framing = new SerialConfig(
                settings.get(BAUD),
                settings.get(DATA_BITS),
                settings.get(PARITY),
                settings.get(STOP_BITS),
                settings.get(FLOW));
        return new Device() {
            private @Nullable Tty tty = connect();

            private Tty connect() {
                return Tty.open(host, PORTS.find(host, settings), framing);
            }

            @Override
            public Port port(String name) {
                if (tty == null) {
                    tty = connect();
                }
                return tty;
            }

            @Override
            public void release(String name) {
                end(false);
            }

            @Override
            public void close() {
                end(true);
            }

            private void end(boolean keep) {
                if (tty != null) {
                    tty.end(keep);
                    tty = null;
                }
            }
        };
    }

    /** Opening the port would raise DTR, which resets some equipment. */
    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node node = PORTS.find(host, settings);
            Finding access = Access.examine(node.file(), node.toString());
            String consoles =
                    Attribute.find(host.path("/sys/class/tty/console/active")).orElse("");
            return List.of(consoles.split(" ", -1)).contains(node.name())
                    ? List.of(
                            access,
                            new Finding(
                                    Finding.Level.WARNING,
                                    node + " is the kernel's console; take it out of console= and stop its getty"))
                    : List.of(access);
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        List<Node> all = PORTS.list(host);
        List<String> consoles = List.of(Attribute.find(host.path("/sys/class/tty/console/active"))
                .orElse("")
                .split(" "));
        return all.stream()
                // The 8250 driver lists ports that have no hardware, with the type 0.
                .filter(node -> Files.exists(node.folder().resolve("device"))
                        && !Attribute.find(node.folder().resolve("type")).equals(Optional.of("0")))
                .map(node -> PORTS.discovery(node.name(), node, all)
                        .caution(
                                consoles.contains(node.name())
                                        ? "the kernel's console is on it"
                                        : "once declared, it is opened and set to its baud rate"))
                .toList();
    }
}
