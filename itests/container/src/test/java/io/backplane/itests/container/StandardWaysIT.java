package io.backplane.itests.container;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import java.nio.file.Files;
import java.util.List;
import org.junit.Test;
import org.osgi.framework.Bundle;

/** The framework's own update, stop, start and uninstall, as a shell calls them. */
public class StandardWaysIT extends InContainer {
    @Test
    public void callersWaitOutAnUpdateARestartAndAReinstallation() throws Exception {
        exercise(EXERCISED + "timeouts: {gap: 30 s}\n");
        for (String fixture : List.of(
                "driver-lm75",
                "driver-pwm-output",
                "driver-binary-io",
                "bus-simulator",
                "bus-linux-gpio",
                "board-sabrelite")) {
            Bundle bundle = bundle("io.backplane." + fixture.replace('-', '.'));
            bundle.update(Files.newInputStream(jar(fixture)));
            awaitRecovery();
            bundle.stop();
            bundle.start();
            awaitRecovery();
            bundle.uninstall();
            context.installBundle(jar(fixture).toUri().toString()).start();
            awaitRecovery();
        }
        assertEquals(1, ledger.get("activations"));
    }

    private void awaitRecovery() {
        eventually(() -> platform().status().isWell());
        assertUndisturbed();
    }

    @Test
    public void aLongGapIsAClearError() throws Exception {
        rewire(DEVICES + "timeouts: {gap: 100 ms}\n");
        Sensor inlet = platform().port("inlet", Sensor.class);
        bundle("io.backplane.driver.lm75").stop();
        String message = assertThrows(HardwareException.class, inlet::read).getMessage();
        assertTrue(
                message,
                message.matches(
                        "inlet: its driver io.backplane.driver.lm75 \\S+ has been stopped; start or install it"));
        assertEquals(State.FAILED, part("inlet").state());
        bundle("io.backplane.driver.lm75").start();
        eventually(() -> part("inlet").state() == State.UP);
        assertTrue(inlet.read() > 0);
    }
}
