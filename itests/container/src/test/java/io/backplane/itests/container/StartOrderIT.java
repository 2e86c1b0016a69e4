package io.backplane.itests.container;

import static org.junit.Assert.assertEquals;

import io.backplane.platform.Platform;
import io.backplane.platform.State;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;
import org.osgi.framework.Bundle;

public class StartOrderIT extends InContainer {
    @Test
    public void applicationsFindTheirPortsWhateverOrderTheBundlesStartIn() throws Exception {
        swap("finder");
        Files.writeString(
                wiring(),
                DEVICES + "  spare: {driver: pwm-output, channel: pwm3, frequency: 1 kHz}\n"
                        + "apps:\n  cooling: {app: fan-controller, sensor: inlet, fan: spare, setpoint: 30 °C}\n");
        List<Bundle> bundles = Stream.of(context.getBundles())
                .filter(bundle -> bundle.getState() == Bundle.ACTIVE)
                .filter(bundle -> bundle.getSymbolicName()
                        .matches("(io\\.backplane|fixture)\\..*|org\\.apache\\.felix\\.(scr|configadmin)"))
                .collect(Collectors.toCollection(ArrayList::new));
        Random random = new Random(2);
        for (int round = 0; round < 6; round++) {
            bundle("io.backplane.core").stop();
            for (Bundle bundle : bundles) {
                bundle.stop();
            }
            ledger.clear();
            Collections.shuffle(bundles, random);
            for (Bundle bundle : bundles) {
                bundle.start();
                // The wiring is applied as early as it can be, when drivers are still missing.
                if (context.getServiceReference(Platform.class) != null) {
                    start();
                }
            }
            eventually(() -> platform().status().isWell() && ledger.get("found in °C") > 0);
            assertEquals(State.UP, part("cooling").state());
            assertEquals(55, simulator().observe("fan"), 0.01);
        }
    }
}
