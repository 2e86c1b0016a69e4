package io.backplane.bus.linux.can.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFilter;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Discovery;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Locator;
import io.backplane.linux.Node;
import io.backplane.linux.Sockets;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.ReadablePort;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** CAN buses through SocketCAN. Bit rates need a privilege that the platform lacks, so {@code ip link} sets them. */
@Component
@Names("linux-can")
public final class LinuxCan implements Driver {
    private static final Locator INTERFACES = new Locator(
            "CAN interface",
            "/sys/class/net",
            "",
            false,
            "plug the adapter in, or enable the controller in the device tree");

    private static final Setting<List<String>> FILTERS = Setting.text(
                    "filters", "The frames to receive, as candump takes them: 123:7FF, or 123~7FF for all others")
            .optional()
            .list();

    private static final int IFF_UP = 1;

    private final Host host;
    private final Supplier<Sockets> sockets;

    @Activate
    public LinuxCan(@Reference Host host) {
        this(host, Sockets::linux);
    }

    LinuxCan(Host host, Supplier<Sockets> sockets) {
        this.host = host;
        this.sockets = sockets;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of("A CAN or CAN FD bus of Linux", Locator.DEVICE, Locator.CONTROLLER, FILTERS);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        INTERFACES.check(settings);
        filters(settings);
        layout.port(Layout.SOLE, CanBus.class);
        layout.value(CanBus.State.PORT, CanBus.State.KIND);
    }

    @Override
    public Device open(DeviceContext context) {
        Node node = find(context.settings());
        return new Device() {
            // A socket that nobody reads would fill with frames that later pass for new.
            private @Nullable CanInterface bus;

            private CanInterface bus() {
                if (bus == null) {
                    bus = new CanInterface(host, sockets.get(), context.name(), node, filters(context.settings()));
                }
                return bus;
            }

            @Override
            public Port port(String name) {
                return name.equals(Layout.SOLE)
                        ? bus()
                        : (ReadablePort) () -> bus().state().word();
            }

            @Override
            public void release(String name) {
                if (name.equals(Layout.SOLE)) {
                    end(false);
                }
            }

            @Override
            public void close() {
                end(true);
            }

            private void end(boolean keep) {
                if (bus != null) {
                    bus.end(keep);
                    bus = null;
                }
            }
        };
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node node = find(settings);
            return List.of(
                    isUp(node)
                            ? new Finding(Finding.Level.OK, node + (carriesFd(node) ? ", with CAN FD" : ""))
                            : new Finding(Finding.Level.ERROR, CanInterface.downAdvice(node.name())));
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        List<Node> buses =
                INTERFACES.list(host).stream().filter(LinuxCan::isCan).toList();
        return buses.stream()
                .map(node -> {
                    Discovery found = INTERFACES.discovery(node.name(), node, buses);
                    return isUp(node) ? found : found.note(CanInterface.downAdvice(node.name()));
                })
                .toList();
    }

    private static List<CanFilter> filters(Settings settings) {
        List<String> texts = settings.find(FILTERS).orElse(List.of());
        if (texts.size() > SocketCan.CAN_RAW_FILTER_MAX) {
            throw new SettingException(FILTERS, "takes up to " + SocketCan.CAN_RAW_FILTER_MAX + " filters");
        }
        try {
            return texts.stream().map(CanFilter::parse).toList();
        } catch (IllegalArgumentException e) {
            throw new SettingException(FILTERS, String.valueOf(e.getMessage()));
        }
    }

    private Node find(Settings settings) {
        Node node = INTERFACES.find(
                host,
                settings,
                new Locator.Trait("type", List.of("CAN"), one -> Optional.of(isCan(one) ? "CAN" : "not CAN")));
        if (!isCan(node)) {
            throw new HardwareException(Kind.INVALID, node.name() + " is no CAN interface");
        }
        return node;
    }

    private static boolean isCan(Node node) {
        return Attribute.findCount(node.folder().resolve("type")).orElse(0) == SocketCan.ARPHRD_CAN;
    }

    private static boolean carriesFd(Node node) {
        return Attribute.findCount(node.folder().resolve("mtu")).orElse(0) >= SocketCan.CANFD_MTU;
    }

    private static boolean isUp(Node node) {
        return Attribute.find(node.folder().resolve("flags"))
                .filter(flags -> flags.matches("0x[0-9a-f]{1,8}") && (Long.decode(flags) & IFF_UP) != 0)
                .isPresent();
    }
}
