package io.backplane.driver.ds18b20.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.platform.Platform;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** The DS18B20, through the kernel's {@code w1_therm} driver, which does the timing that user space cannot. */
@Component
@Names("ds18b20")
public final class Ds18b20Driver implements Driver {
    private static final Setting<String> ID = Setting.text(
                    "id",
                    "The probe's name under /sys/bus/w1/devices, such as 28-0316a2794cff; needed if there are several")
            .optional();
    private static final Pattern ID_FORM = Pattern.compile("28-[0-9a-f]{12}");
    /** The nine bytes of the scratchpad, and the kernel's verdict on their CRC. */
    private static final Pattern REPLY = Pattern.compile("((?:[0-9a-f]{2} ){8}[0-9a-f]{2}) : crc=.. (YES|NO)");

    private static final int POWER_ON_VALUE = 0x0550;
    private static final int STARVED_VALUE = 0x07FF;

    private final Path devices;

    @Activate
    public Ds18b20Driver(BundleContext framework) {
        this(Path.of(Objects.requireNonNullElse(framework.getProperty(Platform.ROOT), "/")));
    }

    Ds18b20Driver(Path root) {
        devices = root.resolve("sys/bus/w1/devices");
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of("1-Wire thermometer, through the kernel; a reading takes up to 750 ms", ID);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (!id(settings).map(id -> ID_FORM.matcher(id).matches()).orElse(true)) {
            throw new SettingException(ID, "must be 28- and twelve hexadecimal digits, as under /sys/bus/w1/devices");
        }
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        Path file = find(context.settings());
        return port -> Sensor.of(Unit.CELSIUS, () -> celsius(scratchpad(file)));
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        try {
            return List.of(new Finding(Finding.Level.OK, find(settings).toString()));
        } catch (HardwareException e) {
            return List.of(new Finding(Finding.Level.ERROR, e.getMessage()));
        }
    }

    private static Optional<String> id(Settings settings) {
        return settings.find(ID).map(id -> id.strip().toLowerCase(Locale.ROOT));
    }

    private Path find(Settings settings) {
        List<String> probes;
        try (Stream<Path> entries = Files.list(devices)) {
            probes = entries.map(entry -> entry.getFileName().toString())
                    .filter(ID_FORM.asMatchPredicate())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new HardwareException(Kind.GONE, devices + " cannot be listed; enable the w1-gpio overlay", e);
        }
        if (probes.isEmpty()) {
            throw new HardwareException(
                    Kind.GONE, "no DS18B20 is on the 1-Wire bus; check its wires and pull-up resistor");
        }
        Optional<String> id = id(settings);
        if (!id.map(probes::contains).orElse(probes.size() == 1)) {
            throw new HardwareException(
                    Kind.GONE,
                    id.map(wanted -> wanted + " is not on the 1-Wire bus").orElse("there are several probes")
                            + "; set 'id' to one of " + String.join(", ", probes));
        }
        Path file = devices.resolve(id.orElse(probes.get(0))).resolve("w1_slave");
        if (!Files.isReadable(file)) {
            throw new HardwareException(Kind.GONE, file + " cannot be read; load the w1_therm module");
        }
        return file;
    }

    /** Reading the file starts a conversion. The kernel offers no deadline, but its own waits are bounded. */
    private static byte[] scratchpad(Path file) {
        Matcher reply;
        try {
            reply = REPLY.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
        } catch (IOException e) {
            throw new HardwareException(Kind.GONE, file + " cannot be read; check the probe's wires", e);
        }
        if (!reply.lookingAt() || reply.group(2).equals("NO")) {
            throw new HardwareException(
                    Kind.BAD_DATA, "the probe's reply is missing or fails its CRC; check its wires");
        }
        return HexFormat.ofDelimiter(" ").parseHex(reply.group(1));
    }

    private static double celsius(byte[] scratchpad) {
        int raw = scratchpad[1] << 8 | (scratchpad[0] & 0xFF);
        // The low bits of the configuration are always set, whereas a shorted line gives zeros with a valid CRC.
        if (scratchpad[4] == 0) {
            throw new HardwareException(Kind.BAD_DATA, "the 1-Wire line is held low; check its pull-up resistor");
        }
        // Byte 6 tells the power-on value from a true 85 °C.
        if ((raw == POWER_ON_VALUE && scratchpad[6] == 0x0C) || raw == STARVED_VALUE) {
            throw new HardwareException(Kind.BAD_DATA, "the probe lost power while converting; check its supply");
        }
        int undefinedBits = 3 - ((scratchpad[4] >> 5) & 3);
        return (raw & (-1 << undefinedBits)) / 16.0;
    }
}
