package io.backplane.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.port.HardwareException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PercentRegisterTest {
    private final List<Integer> writes = new ArrayList<>();
    private int held = 99;
    private final PercentRegister duty = new PercentRegister(14, this::write, () -> held);

    private void write(int code) {
        if (code == 13) {
            throw new HardwareException(HardwareException.Kind.BUSY, "refused");
        }
        writes.add(code);
        held = code;
    }

    @Test
    void onlyZeroStopsAFanAndNothingReadsAboveFullScale() {
        assertThat(duty.get()).isEqualTo(100);
        List.of(0.0, 0.1, 50.0, 100.0).forEach(duty::set);
        assertThat(writes).containsExactly(0, 1, 7, 14);
    }

    @Test
    void checksAndRepeatsOnlyWhatTheChipTook() {
        duty.verify();
        duty.repeat();
        duty.set(50);
        assertThatThrownBy(() -> duty.set(93)).hasMessage("refused");
        duty.verify();
        held = 0;
        assertThatThrownBy(duty::verify).hasMessageContaining("something else writes to it");
        duty.repeat();
        assertThat(writes).containsExactly(7, 7);
    }
}
