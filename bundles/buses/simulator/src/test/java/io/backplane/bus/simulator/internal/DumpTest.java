package io.backplane.bus.simulator.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.port.HardwareException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DumpTest {
    private static final String BYTES = """
            pi@unit:~ $ i2cdump -r 0x0c-0x22 1 0x68
            No size specified (using byte-data access)
            WARNING! This program can confuse your I2C bus, cause data loss and worse!
            I will probe file /dev/i2c-1, address 0x68, mode byte
            Probe range limited to 0x0c-0x22.
            Continue? [Y/n] y
                 0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef
            00:                                     61 62 20 63                ab c
            10: 31 32 20 33 34 XX 00 ff 00 00 00 00 00 00 00 7f    12 34X.........?
            20: 61 62 20                                           ab
            """;

    /** The last row is as on a stuck bus, where every address answers. */
    private static final String GRID = """
            pi@unit:~ $ i2cdetect -y 1
                 0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f
            00:                         -- -- -- -- -- -- -- --
            10: -- -- -- -- -- -- -- -- -- -- UU -- -- -- -- --
            60: -- -- -- -- -- -- -- -- 68 -- -- -- -- -- -- --
            20: 20 21 22 23 24 25 26 27 28 29 2a 2b 2c 2d 2e 2f
            """;

    private final TestRig rig = new TestRig().backend("i2c", I2cBus.class, 1);

    @TempDir
    Path folder;

    static Stream<byte[]> savedForms() {
        return Stream.of(
                BYTES.getBytes(UTF_8),
                (GRID + BYTES).getBytes(UTF_8),
                (GRID.replaceAll(" +", " ") + BYTES).getBytes(UTF_8),
                (BYTES + GRID).getBytes(UTF_8),
                BYTES.replace("\n", "\033[0m\n\033[1;32m").getBytes(UTF_8),
                ("\uFEFF" + BYTES.replace("\n", "\r\n")).getBytes(UTF_8),
                ("\uFEFF" + BYTES).getBytes(StandardCharsets.UTF_16LE),
                BYTES.replace(' ', '\u00A0').getBytes(UTF_8),
                BYTES.toUpperCase(Locale.ROOT).indent(4).getBytes(UTF_8),
                BYTES.replace("\n", "\n> ").getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void replaysAPartialByteDump(byte[] content) throws IOException {
        I2cTarget chip = replay(Files.write(folder.resolve("rtc"), content));
        assertThat(chip.isReady()).isTrue();
        assertThat(chip.readWord(0x0F)).isEqualTo(0x6331);
        assertThat(chip.readByte(0x0C)).isEqualTo(0x61);
        assertThat(chip.readByte(0x22)).isEqualTo(0x20);
        for (int missing : new int[] {0x0B, 0x15, 0x23}) {
            TestRig.assertFails(
                    HardwareException.Kind.NACK, "register 0x%02X".formatted(missing), () -> chip.readByte(missing));
        }
    }

    @Test
    void replaysWordsLowByteFirstAndIgnoresWrites() {
        I2cTarget chip = replay(Path.of("../../../examples/tmp102.i2cdump"));
        chip.writeWord(1, 0);
        assertThat(chip.readWord(0)).isEqualTo(0xE700);
        assertThat(chip.readWord(1)).isEqualTo(0x60A0);
        assertThatThrownBy(() -> rig.simulator.set("unit.temperature", 1)).hasMessageContaining("dump");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Error: Could not open file | has no rows
            00: XX XX                  | only XX
            ~00: 12 3g                 | :2: register 0x01
            00: 12 3                   | register 0x01
            00: 12  34                 | register 0x01
            00: 12~00: 34              | :2: a second dump
            00: 12~10: 1234            | :2: a second dump
            04: 12                     | starts at 04
            0 1 2 3 4 5~00: 12 34      | lost its spacing
            """)
    void namesWhatIsWrong(String content, String message) throws IOException {
        Path file = Files.writeString(folder.resolve("bad"), content.replace('~', '\n'));
        assertThat(rig.simulator.checkDump(file)).get().asString().contains(message);
    }

    /** These two files are what i2c-tools printed on the emulated board. */
    @ParameterizedTest
    @CsvSource({"tmp105-words, 0x02, 0x4B00", "ds1338-bytes, 0x04, 0x2112"})
    void replaysWhatI2cdumpPrinted(String name, int register, int word) {
        assertThat(replay(Path.of("src/test/resources", name + ".i2cdump")).readWord(register))
                .isEqualTo(word);
    }

    @Test
    void refusesWhatIsNoDump() throws IOException {
        assertThat(rig.simulator.checkDump(folder)).get().asString().contains("not a file");
        assertThat(rig.simulator.checkDump(folder.resolve("none")))
                .get()
                .asString()
                .contains("does not exist");
        assertThat(rig.simulator.checkDump(Files.write(folder.resolve("big"), new byte[2 << 20])))
                .get()
                .asString()
                .contains("1 MiB");
    }

    private I2cTarget replay(Path file) {
        assertThat(rig.simulator.checkDump(file)).isEmpty();
        return rig.chip("unit", "probe", "i2c", 0x68, file).target("i2c", 0x68);
    }
}
