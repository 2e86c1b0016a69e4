package io.backplane.service.console.internal;

import io.backplane.bus.SerialPort;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.port.HardwareException;
import io.backplane.port.Storage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Reads ports, or all the values of a device or an application.",
            "A port that fails does not keep the others from being read. A GPIO line that nothing has set up becomes an input."
        })
final class ReadCommand extends Builtin {
    static final int MAX_BYTES = 4096;

    @Parameters(paramLabel = "PORT", arity = "1..*", description = "Such as inlet.temperature, fan, or a device.")
    List<String> names = new ArrayList<>();

    @Option(names = "--all", description = "Also reads the other values of each port's device.")
    boolean all;

    @Option(names = "--offset", paramLabel = "N", description = "Where in storage to start. Default: 0.")
    String offset = "0";

    @Option(
            names = "--length",
            paramLabel = "N",
            description = "Bytes from storage, or the most from a serial port: up to 4096. Default: 16.")
    String length = "16";

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long to wait for a serial port's bytes. Default: 1s.")
    String timeout = "1s";

    @Mixin
    Format format = new Format();

    ReadCommand(CommandContext session) {
        super(session);
    }

    @Override
    public Integer call() throws InterruptedException {
        List<Map<String, Object>> json = new ArrayList<>();
        Table table = new Table();
        int status = 0;
        for (PortInfo port :
                names.stream().flatMap(name -> portsOf(name).stream()).toList()) {
            try {
                ShownValue reading = read(port);
                json.add(reading.json());
                table.add(port.name(), reading.shown());
            } catch (HardwareException e) {
                json.add(ShownValue.json(port, e));
                session.err().println(ShownValue.explain(port, e));
                status = 1;
            }
        }
        if (format.json) {
            session.terminal().printJson(json);
        } else {
            table.print(session.out());
        }
        return status;
    }

    /** A port's name outranks a device's, since a group or a block is both. */
    private List<PortInfo> portsOf(String name) {
        PortInfo port;
        try {
            port = platform.describe(name);
        } catch (IllegalArgumentException noPort) {
            List<PortInfo> values = valuesOf(name);
            if (values.isEmpty()) {
                throw noPort;
            }
            return values;
        }
        List<PortInfo> values = all ? valuesOf(port.device()) : List.of();
        return values.isEmpty() ? List.of(port) : values;
    }

    /** Leaves out what reading would disturb: a bare line would become an input, and a serial port lose its bytes. */
    private List<PortInfo> valuesOf(String part) {
        return platform.ports().stream()
                .map(PortStatus::info)
                .filter(port -> port.device().equalsIgnoreCase(part.strip())
                        && port.kind().readable())
                .toList();
    }

    private ShownValue read(PortInfo port) throws InterruptedException {
        byte[] data = new byte[typed().integer("--length", length, 1, MAX_BYTES)];
        if (port.type() == Storage.class) {
            int position = typed().integer("--offset", offset, 0, Integer.MAX_VALUE);
            platform.port(port.name(), Storage.class).read(position, data, 0, data.length);
            return ShownValue.ofBytes(port, data, data.length);
        } else if (port.type() == SerialPort.class) {
            session.requireUnused(port, "reading would take its bytes, so use 'backplane trace'");
            return ShownValue.ofBytes(port, data, receive(platform.port(port.name(), SerialPort.class), data));
        }
        try {
            return ShownValue.take(session, port);
        } catch (IllegalArgumentException noValue) {
            throw new HardwareException(HardwareException.Kind.INVALID, String.valueOf(noValue.getMessage()), noValue);
        }
    }

    private int receive(SerialPort serial, byte[] data) {
        long end = System.nanoTime()
                + typed().duration("--timeout", timeout, Duration.ZERO).toNanos();
        int count = 0;
        do {
            count += serial.read(
                    data, count, data.length - count, Duration.ofNanos(Math.max(0, end - System.nanoTime())));
        } while (count < data.length
                && System.nanoTime() - end < 0
                && !Thread.currentThread().isInterrupted());
        return count;
    }
}
