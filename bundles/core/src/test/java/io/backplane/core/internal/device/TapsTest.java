package io.backplane.core.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.platform.Tap;
import io.backplane.port.HardwareException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TapsTest {
    private final Taps taps = new Taps(true);
    private final List<Long> times = new ArrayList<>();

    @Test
    void aDearClockIsReadOnlyWhileSomeTapNeedsIt() {
        taps.tick(1000);
        taps.add(new Tap() {
            @Override
            public boolean needsExactTimes() {
                return false;
            }

            @Override
            public void output(String port, String caller, double value, long start, long end, HardwareException e) {
                times.addAll(List.of(start, end));
            }
        });
        write();
        write();
        assertThat(times).containsExactly(1001L, 1001L, 1002L, 1002L);

        Tap exact = new Tap() {};
        taps.add(exact);
        long before = System.nanoTime();
        write();
        assertThat(times.get(4)).isBetween(before, System.nanoTime());

        taps.remove(exact);
        taps.tick(2000);
        write();
        assertThat(times).endsWith(2001L, 2001L);
    }

    private void write() {
        taps.output("fan", "", 1, taps.start(), null);
    }
}
