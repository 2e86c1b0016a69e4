package io.backplane.service.modbus.internal;

import io.backplane.app.ControlLoop;
import io.backplane.bus.SerialPort;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Layout;
import io.backplane.driver.Review;
import io.backplane.driver.Step;
import io.backplane.platform.Platform;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Declares {@code app: modbus-server}. */
@Component
@Names("modbus-server")
public final class ServerApplication implements ControlLoop {
    /** The property, with an entry's name, of the {@code Supplier} of its register list. Any version can read that. */
    static final String MAP = "backplane.modbus.map";

    private static final Setting<String> SERIAL = Setting.port(
                    "port", SerialPort.class, "The serial port to serve RTU on, in place of listen")
            .optional();
    private static final Setting<Integer> ADDRESS = Setting.integer(
                    "address", 1, RtuFrame.LAST_SLAVE, "The slave address; if omitted, TCP answers to any")
            .optional();
    private static final Duration SUPERVISION = Duration.ofMillis(500);

    private final BundleContext bundle;
    private final Platform platform;

    @Activate
    public ServerApplication(BundleContext bundle, @Reference(name = "platform") Platform platform) {
        this.bundle = bundle;
        this.platform = platform;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "Serves chosen ports to Modbus masters, over TCP or RTU",
                Served.TABLE,
                Served.FOR,
                Mapping.WORD_ORDER,
                RegisterMap.MAX_AGE,
                RegisterMap.TIMEOUT,
                ADDRESS,
                TcpServer.LISTEN,
                TcpServer.ALLOW,
                TcpServer.MAX_CONNECTIONS,
                TcpServer.IDLE,
                SERIAL,
                SerialLine.BAUD,
                SerialLine.PARITY,
                SerialLine.STOP_BITS,
                SerialLine.FLOW,
                SerialLine.GAP);
    }

    @Override
    public boolean isRemoteControl(String name) {
        return true;
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Iterator<PortKind> kinds = layout.kinds(Served.TABLE).iterator();
        SettingException.checkEach(Served.all(settings), point -> point.check(kinds.next()));
    }

    @Override
    public void review(String name, Settings settings, Review review) {
        SerialLine.review(SERIAL, review);
    }

    @Override
    public void check(String name, Settings settings) {
        if (settings.find(TcpServer.LISTEN).isPresent() == settings.find(SERIAL).isPresent()) {
            throw new SettingException(TcpServer.LISTEN, "give either this, for TCP, or port, for RTU");
        } else if (settings.find(SERIAL).isEmpty()) {
            Network.socket(TcpServer.LISTEN, settings.get(TcpServer.LISTEN));
            TcpServer.allowed(settings);
        } else if (settings.find(ADDRESS).isEmpty()) {
            throw new SettingException(ADDRESS, "is missing; a slave on a serial line needs one");
        } else {
            Mapping.forbid(settings, "is for TCP", TcpServer.ALLOW);
        }
        RegisterMap unused = new RegisterMap(settings);
    }

    @Override
    public Part start(DeviceContext context) {
        Settings settings = context.settings();
        String name = context.name();
        RegisterMap map = new RegisterMap(settings);
        Optional<SerialPort> serial = context.findPort(SERIAL, SerialPort.class);
        Endpoint endpoint = serial.isPresent()
                ? new RtuServer(
                                new SerialLine(serial.get(), settings),
                                settings.get(ADDRESS),
                                map.store(platform, name),
                                context.time())
                        .start(name)
                : new TcpServer(name, settings, settings.find(ADDRESS), peer -> map.store(platform, name + " " + peer));
        Supplier<List<Map<String, Object>>> list = () -> map.describe(platform);
        return new Part(
                endpoint,
                bundle.registerService(Supplier.class.getName(), list, FrameworkUtil.asDictionary(Map.of(MAP, name))));
    }

    @Override
    public Device open(DeviceContext context) {
        Part part = start(context);
        context.every(SUPERVISION, part);
        return part;
    }

    record Part(Endpoint endpoint, ServiceRegistration<?> list) implements Step, Device {
        @Override
        public void run(double seconds) {
            endpoint.supervise();
        }

        @Override
        public Port port(String name) {
            throw new HardwareException(Kind.UNSUPPORTED, "a Modbus server has no ports");
        }

        @Override
        public void close() {
            endpoint.close();
            try {
                list.unregister();
            } catch (IllegalStateException bundleHasStopped) {
                // The framework has done it.
            }
        }
    }
}
