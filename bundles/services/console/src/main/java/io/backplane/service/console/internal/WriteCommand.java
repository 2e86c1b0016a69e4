package io.backplane.service.console.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.platform.PortInfo;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.RealTimeClock;
import io.backplane.port.Sensor;
import io.backplane.port.Storage;
import io.backplane.port.Unit;
import io.backplane.setting.Setting;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Sets an output, a clock, bytes of storage or of a serial port.",
            "",
            "  write fan 40%%                  an actuator",
            "  write alarm on                 a binary output: on, off or toggle",
            "  write gpio5.6 high             an unused GPIO line, which becomes an output",
            "  write pwm3 25%% --frequency 1kHz",
            "  write rtc now                  a clock: now, or a time such as 2030-01-31T12:00:00Z",
            "  write eeprom --offset 16 0xca 0xfe",
            "  write flash erase --offset 4096",
            "  write uart1 0x41 0x54 0x0d",
            ""
        })
final class WriteCommand extends Builtin {
    private static final Duration SERIAL_TIMEOUT = Duration.ofSeconds(3);

    @Parameters(index = "0", paramLabel = "PORT", description = "The port.")
    String name = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "VALUE", description = "The value, or the bytes.")
    List<String> words = new ArrayList<>();

    @Option(names = "--offset", paramLabel = "N", description = "Where in storage to start. Default: 0.")
    String offset = "0";

    @Option(
            names = "--length",
            paramLabel = "N",
            description = "How many bytes of storage to erase. Default: one block.")
    @Nullable
    String length;

    @Option(
            names = "--frequency",
            paramLabel = "F",
            description = "The frequency of an unused PWM channel. Default: the one it has.")
    @Nullable
    String frequency;

    WriteCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        PortInfo info = platform.describe(name);
        try {
            write(info, platform.port(info.name(), info.type()), String.join(" ", words));
        } catch (HardwareException e) {
            session.err().println(Reading.explain(info, e));
            return 1;
        }
        List<String> users = session.users(info);
        if (!users.isEmpty() && (info.type() == Actuator.class || info.type() == BinaryOutput.class)) {
            session.err()
                    .println("Note: " + info.name() + " is also wired to " + String.join(" and ", users)
                            + ", which may change it again.");
        }
        return 0;
    }

    private void write(PortInfo info, Port port, String text) {
        if (port instanceof Actuator actuator) {
            actuator.set(typed().percent(info.name(), text));
        } else if (port instanceof BinaryOutput output && text.equalsIgnoreCase("toggle")) {
            output.toggle();
        } else if (port instanceof BinaryOutput output) {
            output.set(typed().level(info, text));
        } else if (port instanceof GpioLine line) {
            session.requireUnused(info, "write to that instead");
            line.configure(GpioConfig.OUTPUT, typed().level(info, text));
        } else if (port instanceof PwmChannel channel) {
            session.requireUnused(info, "write to that instead");
            modulate(channel, typed().percent(info.name(), text));
        } else if (port instanceof RealTimeClock clock) {
            clock.set(time(text));
        } else if (port instanceof Storage storage && text.equalsIgnoreCase("erase")) {
            storage.erase(
                    position(),
                    length == null ? storage.eraseSize() : typed().integer("--length", length, 1, Integer.MAX_VALUE));
        } else if (port instanceof Storage storage) {
            byte[] data = typed().bytes(words);
            storage.write(position(), data, 0, data.length);
        } else if (port instanceof SerialPort serial) {
            byte[] data = typed().bytes(words);
            serial.write(data, 0, data.length, SERIAL_TIMEOUT);
        } else if (port instanceof Sensor || port instanceof BinaryInput) {
            throw new IllegalArgumentException(info.name() + " can only be read."
                    + (platform.simulator().isPresent() ? " 'backplane sim set' fixes what it measures." : ""));
        } else {
            throw Reading.noValue(info);
        }
    }

    private int position() {
        return typed().integer("--offset", offset, 0, Integer.MAX_VALUE);
    }

    private void modulate(PwmChannel channel, double percent) {
        PwmChannel.State state = channel.state();
        long period = frequency == null
                ? state.periodNanos()
                : Math.round(1e9 / typed().parse(Setting.quantity("--frequency", Unit.HERTZ, 0.1, 1e8, ""), frequency));
        if (period == 0) {
            throw typed().wrong("The channel has no frequency yet; add --frequency.");
        }
        channel.set(period, Math.round(period * percent / 100), state.polarity());
    }

    private Instant time(String text) {
        try {
            return text.equalsIgnoreCase("now")
                    ? Instant.now()
                    : OffsetDateTime.parse(text.replace(' ', 'T')).toInstant();
        } catch (DateTimeParseException e) {
            throw typed().wrong("'" + text + "' is not a time with a zone; write now, or like 2030-01-31T12:00:00Z");
        }
    }
}
