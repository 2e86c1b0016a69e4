package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Collects all that a stream says, until it ends. */
final class Transcript {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Thread reader;

    Transcript(InputStream in) {
        reader = new Thread(() -> {
            try (in) {
                in.transferTo(bytes);
            } catch (IOException e) {
                bytes.writeBytes(("\n[" + e.getMessage() + "]\n").getBytes(StandardCharsets.UTF_8));
            }
        });
        reader.setDaemon(true);
        reader.start();
    }

    String text() {
        return bytes.toString(StandardCharsets.UTF_8);
    }

    boolean hasEnded() {
        return !reader.isAlive();
    }

    /** Waits for some text, and fails with all that was said if the stream ends without it. */
    void await(String expected) {
        try {
            Machine.patiently().until(() -> hasEnded() || text().contains(expected));
        } catch (org.awaitility.core.ConditionTimeoutException e) {
            throw new AssertionError("waited in vain for '" + expected + "' in:\n" + text(), e);
        }
        assertThat(text()).contains(expected);
    }
}
