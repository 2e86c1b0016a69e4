package io.backplane.service.mqtt.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ReasonTapTest {
    @Test
    void tellsOfEachMessageBeforeAnyLaterAnswerCanBeRead() throws IOException {
        // A PUBLISH whose payload looks like the start of another, a PUBACK, and a retained PUBLISH.
        byte[] wire = {0x30, 5, 0, 1, 'a', 0, 0x30, 0x40, 2, 0, 0x30, 0x31, 4, 0, 1, 'a', 0};
        AtomicInteger messages = new AtomicInteger();
        try (InputStream in = new ReasonTap(messages::incrementAndGet).on(new ByteArrayInputStream(wire))) {
            assertThat(in.read()).isEqualTo(0x30);
            assertThat(messages).hasValue(1);
            assertThat(in.readNBytes(10)).hasSize(10);
            assertThat(messages).hasValue(1);
            assertThat(in.readAllBytes()).hasSize(6);
            assertThat(messages).hasValue(2);
        }
    }
}
