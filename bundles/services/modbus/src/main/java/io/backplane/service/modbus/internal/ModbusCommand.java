package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.platform.Platform;
import io.backplane.platform.Terminal;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Setting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** One run of {@code backplane modbus}. */
@CommandLine.Command(
        description = "Talks to Modbus slaves, and lists a server's registers.",
        synopsisSubcommandLabel = "COMMAND")
final class ModbusCommand implements Callable<Integer> {
    private static final String BUS = "A modbus-rtu or a modbus-tcp, or a modbus-device that is on it.";
    private static final String JSON = "Prints JSON.";
    private static final Setting<Duration> TIMEOUT =
            Setting.duration("--timeout", Duration.ofMillis(1), Duration.ofSeconds(5), "");

    /** What {@code read} and {@code write} have in common. */
    static final class Target {
        @Parameters(index = "0", paramLabel = "BUS", description = BUS)
        String bus = "";

        @Parameters(index = "1", paramLabel = "SLAVE", description = "The slave's address.")
        String slave = "";

        @Parameters(index = "2", paramLabel = "AREA", description = "holding, input, coil or discrete.")
        String area = "";

        @Parameters(index = "3", paramLabel = "ADDRESS", description = "The first address, counted from 0.")
        String address = "";

        @Option(
                names = "--type",
                paramLabel = "TYPE",
                description = "Such as int16, uint32 or float32. Default: uint16.")
        String type = "uint16";

        @Option(names = "--word-order", paramLabel = "ORDER", description = "high-first (the default) or low-first.")
        String order = "high-first";

        @Option(names = "--timeout", paramLabel = "TIME", description = "How long the slave may take. Default: 500ms.")
        String timeout = "500ms";

        /** Returns where the value with an index lies. */
        Mapping place(int index) {
            Area where = Setting.choice("AREA", Area.class, "").parse(List.of(area));
            NumberType coded = Mapping.TYPE.parse(List.of(type));
            if (where.holdsBits() && coded != NumberType.UINT16) {
                throw new IllegalArgumentException("--type is for registers");
            }
            Mapping place = new Mapping(
                    where,
                    where.address(address) + index * coded.words,
                    coded,
                    Mapping.WORD_ORDER.parse(List.of(order)),
                    0,
                    0,
                    1,
                    0);
            if (place.end() > 0x10000) {
                throw new IllegalArgumentException("The last address is 65535.");
            }
            return place;
        }

        List<Mapping> places(int count, int most) {
            if (count > most / place(0).words()) {
                throw new IllegalArgumentException(
                        "One request has room for " + most / place(0).words() + " such values.");
            }
            return IntStream.range(0, count).mapToObj(this::place).toList();
        }
    }

    private final Platform platform;
    private final Terminal terminal;
    private final RegisterLists lists;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    ModbusCommand(Platform platform, Terminal terminal, RegisterLists lists) {
        this.platform = platform;
        this.terminal = terminal;
        this.lists = lists;
    }

    @Override
    public Integer call() {
        throw usage("Say what to do: scan, read, write or map.");
    }

    @CommandLine.Command(
            name = "scan",
            description = "Reads holding register 0 of each slave address, and shows which answer.")
    int scan(
            @Parameters(paramLabel = "BUS", description = BUS) String name,
            @Option(names = "--from", paramLabel = "SLAVE", defaultValue = "1", description = "Default: 1.")
                    String from,
            @Option(names = "--to", paramLabel = "SLAVE", defaultValue = "247", description = "Default: 247.")
                    String to,
            @Option(
                            names = "--timeout",
                            paramLabel = "TIME",
                            defaultValue = "100ms",
                            description = "How long a slave may take. Default: 100ms.")
                    String time,
            @Option(names = "--json", description = JSON) boolean json) {
        int first = integer("--from", from, 0, 255);
        int last = integer("--to", to, first, 255);
        Duration timeout = typed(() -> TIMEOUT.parse(List.of(time)));
        ModbusBus bus = bus(name);
        List<Map<String, Object>> found = new ArrayList<>();
        for (int slave = first; slave <= last && !Thread.currentThread().isInterrupted(); slave++) {
            Optional<String> answer = probe(bus, slave, timeout);
            if (answer.isPresent()) {
                found.add(new TreeMap<>(Map.of("slave", slave, "answer", answer.get())));
                if (!json) {
                    terminal.out().printf(Locale.ROOT, "%3d  %s%n", slave, answer.get());
                }
            }
        }
        if (json) {
            terminal.printJson(found);
        } else if (found.isEmpty()) {
            terminal.err()
                    .println("No slave answered. Check the baud, the parity and the wires, or try a longer --timeout.");
        }
        return 0;
    }

    /** A slave that refuses the read is there all the same, unless the refusal is its gateway's. */
    private static Optional<String> probe(ModbusBus bus, int slave, Duration timeout) {
        byte[] request = new byte[Pdu.HEAD];
        byte[] reply = new byte[ModbusBus.MAX_PDU];
        try {
            bus.exchange(slave, request, Pdu.head(request, Area.HOLDING.function, 0, 1), reply, timeout);
        } catch (HardwareException e) {
            if (e.kind() != Kind.TIMEOUT && e.kind() != Kind.BAD_DATA) {
                throw e;
            }
            return e.kind() == Kind.TIMEOUT ? Optional.empty() : Optional.of("damaged");
        }
        boolean absent = reply[0] < 0 && (reply[1] == Pdu.NO_PATH || reply[1] == Pdu.NO_TARGET);
        return absent ? Optional.empty() : Optional.of(reply[0] < 0 ? "exception " + (reply[1] & 0xFF) : "ok");
    }

    @CommandLine.Command(name = "read", description = "Reads registers, coils or discrete inputs, in one request.")
    int read(
            @Mixin Target target,
            @Parameters(
                            index = "4",
                            arity = "0..1",
                            paramLabel = "COUNT",
                            defaultValue = "1",
                            description = "How many values. Default: 1.")
                    String count,
            @Option(names = "--json", description = JSON) boolean json) {
        int values = integer("COUNT", count, 1, Area.COIL.mostRead());
        List<Mapping> places =
                typed(() -> target.places(values, target.place(0).area().mostRead()));
        Mapping first = places.get(0);
        char[] words = new char[values * first.words()];
        slave(target).read(first.area(), first.start(), words.length, words);
        List<Map<String, Object>> lines = new ArrayList<>();
        for (Mapping place : places) {
            long code = place.read(words, first.start());
            Number value = place.type().exact(code);
            String hex = String.format("0x%0" + 4 * place.words() + "x", code);
            lines.add(new TreeMap<>(Map.of(
                    "address",
                    place.start(),
                    "hex",
                    hex,
                    "value",
                    Optional.of(value).filter(number -> Double.isFinite(number.doubleValue())))));
            if (!json) {
                terminal.out()
                        .printf(
                                Locale.ROOT,
                                "%5d  %s%s%n",
                                place.start(),
                                first.area().holdsBits() ? "" : hex + "  ",
                                value);
            }
        }
        if (json) {
            terminal.printJson(lines);
        }
        return 0;
    }

    @CommandLine.Command(
            name = "write",
            description = "Writes holding registers or coils, in one request. It makes no claim.")
    int write(
            @Mixin Target target,
            @Parameters(index = "4..*", arity = "1..*", paramLabel = "VALUE", description = "Numbers, or on and off.")
                    List<String> values,
            @Option(names = "--multiple", description = "Uses function 15 or 16 even for one value.")
                    boolean multiple) {
        List<Mapping> places =
                typed(() -> target.places(values.size(), target.place(0).area().mostWritten()));
        Mapping first = places.get(0);
        if (!first.area().isWritable()) {
            throw usage("Only holding registers and coils can be written.");
        }
        char[] words = new char[values.size() * first.words()];
        for (int i = 0; i < values.size(); i++) {
            String text = values.get(i);
            long code = typed(() -> !first.area().holdsBits()
                    ? first.type().parse(text)
                    : Setting.flag("VALUE", "").parse(List.of(text)) ? 1L : 0L);
            places.get(i).write(code, words, first.start());
        }
        slave(target).write(first.area(), first.start(), words.length, words, multiple);
        return 0;
    }

    @CommandLine.Command(name = "map", description = "Prints the register list of a modbus-server as CSV.")
    int map(
            @Parameters(arity = "0..1", paramLabel = "APP", description = "The server, if there are several.") @Nullable
                    String name,
            @Option(names = "--json", description = JSON) boolean json) {
        if (json) {
            terminal.printJson(lists.find(name));
        } else {
            RegisterLists.csv(lists.find(name)).forEach(terminal.out()::println);
        }
        return 0;
    }

    private Slave slave(Target target) {
        int address = integer("SLAVE", target.slave, 0, 255);
        Duration timeout = typed(() -> TIMEOUT.parse(List.of(target.timeout)));
        return new Slave(bus(target.bus), address, timeout, 0);
    }

    private ModbusBus bus(String name) {
        String bus = platform.status().devices().stream()
                .filter(device ->
                        device.name().equalsIgnoreCase(name) && device.type().equals(DeviceDriver.NAME))
                .flatMap(device -> device.uses().stream())
                .findFirst()
                .orElse(name);
        return platform.port(bus, ModbusBus.class);
    }

    private int integer(String name, String text, int min, int max) {
        return typed(() -> Setting.integer(name, min, max, "").parse(List.of(text)));
    }

    /** Reads what the user typed, and reports a mistake in it as wrong usage. */
    private <T> T typed(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw usage(String.valueOf(e.getMessage()));
        }
    }

    private ParameterException usage(String message) {
        return new ParameterException(Objects.requireNonNull(spec).commandLine(), message);
    }
}
