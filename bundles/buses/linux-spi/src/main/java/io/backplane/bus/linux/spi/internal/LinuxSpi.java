package io.backplane.bus.linux.spi.internal;

import io.backplane.bus.SpiDevice;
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
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** SPI through spidev. */
@Component
@Names("linux-spi")
public final class LinuxSpi implements Driver {
    private static final Locator DEVICES = new Locator(
            "SPI device",
            "/sys/class/spidev",
            "spidev",
            true,
            "give the chip select a spidev node in the device tree and run modprobe spidev");

    private static final Setting<Integer> CHIP_SELECT = Setting.integer(
                    "chip-select", 0, 255, "Which of the controller's chip selects")
            .orElse("0");

    private static final int USUAL_BUFSIZ = 4096;

    private final Host host;

    @Activate
    public LinuxSpi(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "One chip select of an SPI bus of Linux", Locator.DEVICE, Locator.CONTROLLER, CHIP_SELECT);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        DEVICES.check(settings);
        layout.port(Layout.SOLE, SpiDevice.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Spidev device = new Spidev(host, find(context.settings()), bufsiz());
        device.connect();
        return device;
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node node = find(settings);
            return List.of(Access.examine(node.file(), node + ", up to " + bufsiz() + " bytes a transfer"));
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        List<Node> all = DEVICES.list(host);
        return all.stream()
                .map(node -> DEVICES.discovery(
                                node.name().replace("spidev", "spi"),
                                node,
                                all.stream()
                                        .filter(other -> chipSelect(other).equals(chipSelect(node)))
                                        .toList())
                        .with(CHIP_SELECT, chipSelect(node)))
                .toList();
    }

    private static String chipSelect(Node node) {
        return node.name().substring(node.name().indexOf('.') + 1);
    }

    private int bufsiz() {
        return Attribute.findCount(host.path("/sys/module/spidev/parameters/bufsiz"))
                .orElse(USUAL_BUFSIZ);
    }

    private Node find(Settings settings) {
        return DEVICES.find(
                host, settings, Locator.Trait.of(CHIP_SELECT, settings, node -> Optional.of(chipSelect(node))));
    }
}
