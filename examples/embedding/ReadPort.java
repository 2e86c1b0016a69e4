import io.backplane.embed.Backplane;
import io.backplane.port.Actuator;
import io.backplane.port.Sensor;
import java.io.IOException;
import java.nio.file.Path;

/** Takes the distribution's folder and a home folder. On a board, call start in place of simulate. */
public class ReadPort {
    public static void main(String[] args) throws IOException {
        Path installation = Path.of(args[0]);
        Path wiring = installation.resolve("examples/embedding/wiring.yaml");
        try (Backplane unit = Backplane.simulate(installation, Path.of(args[1]), wiring)) {
            Sensor inlet = unit.port("inlet", Sensor.class);
            Actuator fan = unit.port("fan", Actuator.class);
            double celsius = inlet.read();
            fan.set(celsius > 30 ? 80 : 40);
            System.out.println("The inlet is at " + celsius + " and the fan at " + fan.get());
        } // The fan goes to its safe value.
    }
}
