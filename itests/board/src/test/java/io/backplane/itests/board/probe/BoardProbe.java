package io.backplane.itests.board.probe;

import io.backplane.bus.I2cBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.platform.Command;
import io.backplane.platform.Platform;
import io.backplane.platform.Terminal;
import io.backplane.port.BinaryInput;
import io.backplane.port.Storage;
import io.backplane.port.Subscription;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import picocli.CommandLine;

/** {@code backplane probe}: uses ports from inside the platform, as no shipped command does. */
public final class BoardProbe implements Command {
    @Override
    public Callable<Integer> create(String name, Terminal terminal) {
        BundleContext context = FrameworkUtil.getBundle(BoardProbe.class).getBundleContext();
        return new Invocation(context.getService(context.getServiceReference(Platform.class)), terminal);
    }

    @CommandLine.Command(name = "probe")
    private static final class Invocation implements Callable<Integer> {
        private final Platform platform;
        private final Terminal terminal;

        @CommandLine.Parameters
        List<String> words = new ArrayList<>();

        Invocation(Platform platform, Terminal terminal) {
            this.platform = platform;
            this.terminal = terminal;
        }

        @Override
        public Integer call() throws Exception {
            PrintWriter out = terminal.out();
            switch (words.get(0)) {
                case "contracts" -> contracts(out);
                case "edges" -> printEdges(platform.port(words.get(1), BinaryInput.class), out);
                case "receive" ->
                    out.println(HexFormat.of()
                            .formatHex(SerialContract.receive(
                                    platform.port(words.get(1), SerialPort.class), Integer.parseInt(words.get(2)))));
                case "load" -> {
                    byte[] data = new byte[Integer.parseInt(words.get(3))];
                    platform.port(words.get(1), Storage.class).read(Long.decode(words.get(2)), data, 0, data.length);
                    out.println(HexFormat.of().formatHex(data));
                }
                case "store" ->
                    store(
                            platform.port(words.get(1), Storage.class),
                            Long.decode(words.get(2)),
                            Contract.bytes(words.get(3)));
                case "hang" -> hang(platform.port(words.get(1), I2cBus.class), out);
                default -> throw new IllegalArgumentException("no such probe: " + words);
            }
            return 0;
        }

        private void contracts(PrintWriter out) {
            Instruments bench = platform.simulator().map(Instruments::of).orElseGet(() -> Instruments.of(terminal));
            new I2cContract(platform.port("i2c1", I2cBus.class)).run("I2C", out);
            new SpiContract(platform.port("spi1.0", SpiDevice.class)).run("SPI", out);
            new GpioContract(platform, "gpio5", bench).run("GPIO", out);
            new GpioContract(platform, "gpio3", bench).run("self-debounced GPIO", out);
            new GpioContract(platform, "gpio4", bench).run("sysfs GPIO", out);
            new PwmContract(platform.port("pwm3", PwmChannel.class)).run("PWM", out);
            new SerialContract(platform.port("uart1", SerialPort.class)).run("serial", out);
            new AdcContract(platform, "adc.0", bench).run("ADC", out);
            out.println("finished");
        }

        private static void store(Storage storage, long position, byte[] data) {
            storage.erase(position - position % storage.eraseSize(), storage.eraseSize());
            storage.write(position, data, 0, data.length);
        }

        /** Reports edges until a line is typed. */
        private void printEdges(BinaryInput input, PrintWriter out) throws IOException {
            try (Subscription subscription =
                    input.listen((on, nanoTime, lost) -> out.println((on ? "on" : "off") + ", lost " + lost))) {
                out.println("listening");
                terminal.in().read();
            }
        }

        /** Holds a bus, and keeps a transfer waiting in the kernel, until a line is typed. */
        private void hang(I2cBus bus, PrintWriter out) throws Exception {
            FutureTask<Integer> typed = new FutureTask<>(terminal.in()::read);
            new Thread(typed).start();
            bus.lock(Contract.AMPLE);
            try {
                out.println("holding");
                while (!typed.isDone()) {
                    Contract.expect(false, bus.probe(0x70, 1, Contract.AMPLE));
                }
            } finally {
                bus.unlock();
            }
        }
    }
}
