import com.diozero.api.I2CDevice;
import com.diozero.internal.provider.builtin.gpio.GpioChip;
import com.diozero.internal.provider.builtin.gpio.GpioLine;
import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.i2c.I2C;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import io.backplane.itests.benchmarks.probe.Batch;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.IntConsumer;

/** Runs diozero, Pi4J or bare JNA on the board. The benchmark compiles it, so that the build needs none of them. */
public final class Peer {
    private static final int SENSOR = 0x48;

    private Peer() {}

    public static void main(String[] args) throws IOException {
        Map<String, IntConsumer> calls = switch (args[0]) {
            case "diozero" -> diozero();
            case "pi4j" -> pi4j();
            default -> BareJna.calls();
        };
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            String[] words = request.split(" ", -1);
            System.out.println(Batch.reply(Batch.time(calls.get(words[0]), Integer.parseInt(words[1]))));
        }
    }

    /** The line is diozero's lowest layer, which needs no description of the board and can only flatter it. */
    private static Map<String, IntConsumer> diozero() throws IOException {
        I2CDevice sensor = I2CDevice.builder(SENSOR).setController(0).build();
        GpioLine line = GpioChip.openChip(4).provisionGpioOutputDevice(9, 0);
        return Map.of("i2c", i -> sensor.readWordData(0), "gpio", i -> line.setValue(i & 1));
    }

    private static Map<String, IntConsumer> pi4j() {
        Context context =
                Pi4J.newContextBuilder().add(LinuxFsI2CProvider.newInstance()).build();
        I2C sensor = context.create(I2C.newConfigBuilder(context)
                .id("sensor")
                .bus(0)
                .device(SENSOR)
                .provider(LinuxFsI2CProvider.ID)
                .build());
        byte[] word = new byte[2];
        return Map.of("i2c", i -> sensor.readRegister(0, word, 0, 2));
    }
}
