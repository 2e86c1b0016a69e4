package io.backplane.service.systemd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.port.HardwareException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NotifierTest {
    private final List<String> sent = new ArrayList<>();
    private boolean listening;
    private boolean reachable = true;
    private final Notifier notifier = new Notifier(this::send, () -> listening);

    @Test
    void isReadyOnceAndOnlyWhenCommandsAreTaken() {
        notifier.run();
        listening = true;
        notifier.run();
        notifier.run();
        assertThat(sent).containsExactly("WATCHDOG=1", "READY=1\nWATCHDOG=1", "WATCHDOG=1");
    }

    @Test
    void repeatsAReadinessThatWasLost() {
        listening = true;
        reachable = false;
        notifier.run();
        reachable = true;
        notifier.run();
        assertThat(sent).containsExactly("READY=1\nWATCHDOG=1");
    }

    private void send(String message) {
        if (!reachable) {
            throw new HardwareException(HardwareException.Kind.BUSY, "the socket is full");
        }
        sent.add(message);
    }
}
