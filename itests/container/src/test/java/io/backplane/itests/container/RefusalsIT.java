package io.backplane.itests.container;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import io.backplane.itests.container.fixtures.Broken;
import io.backplane.platform.Change;
import io.backplane.platform.ChangeException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.Test;
import org.osgi.framework.Bundle;

/** What is wrong, or is taken back, leaves the running loop as it was. */
public class RefusalsIT extends InContainer {
    @Test
    public void aBrokenDriverLeavesTheOldOneInService() throws Exception {
        exercise(EXERCISED + "timeouts: {call: 1 s}\n");
        String serving = part("inlet").bundle();
        Broken.CAUSES.forEach((fixture, cause) -> {
            assertRefused(fixture, cause);
            assertUndisturbed();
            assertEquals(serving, part("inlet").bundle());
        });
        assertEquals(1, ledger.get("activations"));
    }

    @Test
    public void aBrokenApplicationLeavesTheOldOneInControl() throws Exception {
        exercise(EXERCISED);
        assertRefused("exerciser-broken", "failed to activate: java.lang.IllegalStateException: broken on purpose");
        assertUndisturbed();
    }

    @Test
    public void anApplicationThatHangsInActivateLeavesTheOldOneInControl() throws Exception {
        exercise(EXERCISED
                        .replace("alarm: alarm}", "alarm: alarm, patience: 1 s}")
                        .replace("hold: 0 s", "hold: 1 min") + "timeouts: {open: 2 s}\n");
        assertRefused("exerciser-hanging", "loop does not work with fixture.exerciser");
        assertUndisturbed();
    }

    @Test
    public void aBrokenPlainComponentLeavesTheOldOneRunning() throws Exception {
        rewire(DEVICES);
        swap("finder");
        assertRefused("finder-broken", "broken on purpose");
        assertEquals(Bundle.ACTIVE, bundle("fixture.finder").getState());
        assertEquals(55, simulator().observe("fan"), 0.01);
        bundle("fixture.finder").uninstall();
        eventually(() -> simulator().observe("fan") == 100);
    }

    @Test
    public void anInvalidProfileOrWiringChangesNothing() throws Exception {
        exercise(EXERCISED);
        assertRefused("board-invalid", "there is no port i2c1");
        assertTrue(assertThrows(ChangeException.class, () -> swap("api")).needsRestart());
        String message = assertThrows(
                        ChangeException.class,
                        () -> rewire(EXERCISED.replace("25 kHz", "1 kHz").replace("gpio5.5", "gpio5.99")))
                .getMessage();
        assertTrue(message, message.contains("wiring.yaml:5: alarm: pin: there is no port gpio5.99"));
        assertUndisturbed();
        assertTrue(Stream.of("inlet", "fan", "alarm", "loop")
                .allMatch(name -> part(name).swaps() == 0));
    }

    @Test
    public void aProfileSwapOrAReloadTouchesOnlyWhatChanged() throws Exception {
        exercise(EXERCISED);
        assertEquals(List.of(), swap("board-sabrelite"));
        assertEquals(List.of("reopen device i2c1 with its new settings"), swap("board-changed"));
        assertEquals(List.of(), rewire(EXERCISED.replace("0x48", "72").replace("25 kHz", "25000Hz")));
        assertEquals(List.of("reopen device fan with its new settings"), rewire(EXERCISED.replace("25 kHz", "20 kHz")));
        swap("board-sabrelite");
        assertUndisturbed();
        assertEquals(0, part("inlet").swaps());
        assertEquals(1, ledger.get("activations"));
    }

    @Test
    public void aChangeThatIsNotCommittedIsTakenBack() throws Exception {
        exercise(EXERCISED);
        Bundle old = bundle("io.backplane.driver.pwm.output");
        try (Change change = prepare("driver-pwm-output")) {
            change.apply();
            assertTrue(assertThrows(ChangeException.class, platform()::reload)
                    .getMessage()
                    .contains("another change is under way"));
        }
        assertEquals(old, bundle("io.backplane.driver.pwm.output"));
        assertEquals(2, part("fan").swaps());
        assertUndisturbed();
    }
}
