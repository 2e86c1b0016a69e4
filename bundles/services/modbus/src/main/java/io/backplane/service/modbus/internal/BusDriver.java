package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.bus.SerialPort;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Review;
import io.backplane.port.Port;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import org.osgi.service.component.annotations.Component;

/** Declares the two kinds of Modbus bus. */
@Component
@Names({BusDriver.RTU, BusDriver.TCP})
public final class BusDriver implements Driver {
    static final String RTU = "modbus-rtu";
    static final String TCP = "modbus-tcp";

    private static final Setting<String> SERIAL = Setting.port("port", SerialPort.class, "The serial port");
    private static final Setting<String> HOST =
            Setting.text("host", "The name or the IP address of the server or the gateway");
    private static final Setting<Integer> PORT =
            Setting.integer("port", 1, 0xFFFF, "Its TCP port").orElse("502");

    @Override
    public Declaration declare(String name) {
        return name.equals(RTU)
                ? Declaration.of(
                        "The master of a Modbus RTU line",
                        SERIAL,
                        SerialLine.BAUD,
                        SerialLine.PARITY,
                        SerialLine.STOP_BITS,
                        SerialLine.FLOW,
                        SerialLine.GAP,
                        RtuClient.LATE_LIMIT)
                : Declaration.of("A connection to a Modbus TCP server or gateway", HOST, PORT);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (name.equals(TCP)
                && !settings.get(HOST).matches("[\\w.-]{1,253}|(?=.*:.*:)[\\p{XDigit}:.]{2,45}(%[\\w.-]{1,15})?")) {
            throw new SettingException(
                    HOST, "is no name or IP address; write it like plc.example, and give the port as port");
        }
        layout.port(Layout.SOLE, ModbusBus.class);
    }

    @Override
    public void review(String name, Settings settings, Review review) {
        if (name.equals(RTU)) {
            SerialLine.review(SERIAL, review);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        if (context.driver().equals(RTU)) {
            RtuClient master = new RtuClient(context, new SerialLine(context.port(SERIAL, SerialPort.class), settings));
            return name -> master;
        }
        TcpClient client = new TcpClient(settings.get(HOST), settings.get(PORT));
        return new Device() {
            @Override
            public Port port(String name) {
                return client;
            }

            @Override
            public void close() {
                client.close();
            }
        };
    }
}
