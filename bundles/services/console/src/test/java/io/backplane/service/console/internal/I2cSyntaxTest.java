package io.backplane.service.console.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class I2cSyntaxTest {
    private static String parse(String line) {
        return Stream.of(I2cSyntax.parse(List.of(line.split(" ")), 0, false))
                .map(m -> String.format(
                        "%02x/%x/%s", m.address(), m.flags(), HexFormat.of().formatHex(m.data(), 0, m.length())))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            w1@0x48 0x00 r2        | 48/0/00 48/1/0000
            W2@72 010 0XfF r1@0x50 | 48/0/08ff 50/1/00
            w0@0x48                | 48/0/
            w4@0x50 1 0xfe+        | 50/0/01feff00
            w3@0x50 1-             | 50/0/0100ff
            w2@0x50 7=             | 50/0/0707
            w3@0x50 0p             | 50/0/0050b0
            w1@0x52 0x99 r?        | 52/0/99 52/401/00
            """)
    void readsWhatI2ctransferReads(String line, String messages) {
        assertThat(parse(line)).isEqualTo(messages);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            r2               | needs an address
            w2@0x48 0 r2     | needs 2 bytes, but has 1
            w1@0x48 0 1      | more data
            w1@0x48 256      | not a byte
            w1@0x48 09       | not a byte
            w?@0x48          | not a message
            r1@0x78          | write 0x3C
            r1@0             | reserved
            r1@0x123         | not a 7-bit address
            r8193@0x48       | at most 8192
            """)
    void namesWhatIsWrong(String line, String cause) {
        assertThatThrownBy(() -> parse(line)).hasMessageContaining(cause);
    }

    @Test
    void allowsTheKernelsLimitsAndNoMore() {
        assertThat(I2cSyntax.parse(Collections.nCopies(42, "r8192@0x48"), 0, false))
                .hasSize(42);
        assertThatThrownBy(() -> I2cSyntax.parse(Collections.nCopies(43, "r1@0x48"), 0, false))
                .hasMessageContaining("at most 42");
    }
}
