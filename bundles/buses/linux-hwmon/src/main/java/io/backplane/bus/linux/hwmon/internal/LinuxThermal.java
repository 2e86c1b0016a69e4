package io.backplane.bus.linux.hwmon.internal;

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
import io.backplane.port.Port;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** A zone of the kernel's thermal framework, such as the processor's. The kernel's own cooling goes on. */
@Component
@Names("linux-thermal")
public final class LinuxThermal implements Driver {
    private static final Locator ZONES = new Locator(
            "thermal zone",
            "/sys/class/thermal",
            "thermal_zone",
            false,
            "enable it in the device tree and load its driver");

    private static final Setting<List<String>> NAME = Setting.text(
                    "name", "The zone's type in sysfs, such as cpu-thermal")
            .optional()
            .list();

    private final Host host;

    @Activate
    public LinuxThermal(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of("A thermal zone of Linux", NAME, Locator.DEVICE);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (settings.find(NAME).isEmpty() && settings.find(Locator.DEVICE).isEmpty()) {
            throw new SettingException(NAME, "is missing; say which thermal zone is meant with name or device");
        }
        ZONES.check(settings, NAME);
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        Gauge gauge = new Gauge(host, find(context.settings()).folder().resolve("temp"), null, HwmonInput.Type.TEMP);
        return new Device() {
            @Override
            public Port port(String name) {
                return gauge;
            }

            @Override
            public void close() {
                gauge.close();
            }
        };
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node zone = find(settings);
            return List.of(
                    new Finding(Finding.Level.OK, zone + " (" + type(zone).orElse("no type") + ")"));
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        List<Node> zones = ZONES.list(host);
        List<String> types =
                zones.stream().map(zone -> type(zone).orElse(zone.name())).toList();
        return zones.stream()
                .map(zone -> type(zone)
                        .filter(type -> types.indexOf(type) == types.lastIndexOf(type))
                        .map(type -> Discovery.of(type).with(NAME, type))
                        .orElseGet(() ->
                                Discovery.of(type(zone).orElse(zone.name())).with(Locator.DEVICE, zone.name())))
                .toList();
    }

    private Node find(Settings settings) {
        return ZONES.find(host, settings, Locator.Trait.of(NAME, settings, LinuxThermal::type));
    }

    private static Optional<String> type(Node zone) {
        return Attribute.find(zone.folder().resolve("type"));
    }
}
