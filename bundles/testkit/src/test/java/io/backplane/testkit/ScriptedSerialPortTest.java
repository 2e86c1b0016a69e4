package io.backplane.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ScriptedSerialPortTest {
    private final ScriptedSerialPort port = new ScriptedSerialPort();
    private final byte[] data = {1, 2, 0, 0};

    @Test
    void aReplyComesAfterItsWriteInItsPieces() {
        port.expect("01 02", "0A 0B", "0C");
        assertThat(port.read(data, 2, 2, Duration.ofDays(1))).isZero();
        port.write(data, 0, 2, Duration.ZERO);
        assertThat(port.read(data, 0, 4, Duration.ZERO)).isEqualTo(2);
        assertThat(port.read(data, 2, 2, Duration.ZERO)).isEqualTo(1);
        assertThat(data).containsExactly(0x0A, 0x0B, 0x0C, 0);
        port.close();
    }

    @Test
    void anotherWriteOrOneLeftOverFails() {
        port.expect("01 03").expect("04");
        assertThatThrownBy(() -> port.write(data, 0, 2, Duration.ZERO))
                .hasMessage("expected <01 03> but the driver made <01 02>");
        assertThatThrownBy(port::close).hasMessageContaining("never made [<04>]");
    }
}
