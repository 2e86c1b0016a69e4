package io.backplane.driver.candevice.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldTest {
    /** A message from the tests of cantools, with the signals of its motohawk.dbc. */
    @ParameterizedTest
    @CsvSource({"0, 12, SIGNED, 55", "6, 6, UNSIGNED, 32", "7, 1, UNSIGNED, 1"})
    void bigEndianSignalsAreWhereADbcFileMeansThem(int start, int width, Field.Type type, double count) {
        byte[] data = HexFormat.of().parseHex("c006e00000000000");
        assertThat(new Field(start, width, Field.ByteOrder.BIG_ENDIAN, type).count(data))
                .isEqualTo(count);
    }

    @ParameterizedTest
    @CsvSource({
        "32, LITTLE_ENDIAN, FLOAT, -2.5, 000020c0",
        "64, BIG_ENDIAN, FLOAT, 1, 3ff0000000000000",
        "64, LITTLE_ENDIAN, UNSIGNED, 1e30, ffffffffffffffff",
        "16, LITTLE_ENDIAN, SIGNED, -40000, 0080",
        "8, LITTLE_ENDIAN, UNSIGNED, -3, 00"
    })
    void floatsAreCodedAndWhatDoesNotFitIsTheNearestThatDoes(
            int width, Field.ByteOrder order, Field.Type type, double count, String hex) {
        byte[] data = new byte[width / 8];
        Field field = new Field(order == Field.ByteOrder.BIG_ENDIAN ? 7 : 0, width, order, type);
        field.put(data, count);
        assertThat(HexFormat.of().formatHex(data)).isEqualTo(hex);
        assertThat(field.count(data)).isEqualTo(Math.max(field.least(), Math.min(field.most(), count)));
    }

    /** The oracle takes the frame as one long number in the signal's byte order, and shifts. */
    @Test
    void aMillionRandomFramesAgreeWithShifting() {
        Random random = new Random(18);
        ByteBuffer frame = ByteBuffer.wrap(new byte[8]);
        for (int i = 0; i < 1000; i++) {
            int width = 1 + random.nextInt(64);
            int shift = random.nextInt(65 - width);
            boolean big = random.nextBoolean();
            boolean signed = random.nextBoolean();
            int top = shift + width - 1;
            Field field = new Field(
                    big ? (7 - top / 8) * 8 + top % 8 : shift,
                    width,
                    big ? Field.ByteOrder.BIG_ENDIAN : Field.ByteOrder.LITTLE_ENDIAN,
                    signed ? Field.Type.SIGNED : Field.Type.UNSIGNED);
            assertThat(field.bytes()).isEqualTo(big ? 8 - shift / 8 : top / 8 + 1);
            frame.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            for (int j = 0; j < 1000; j++) {
                long whole = random.nextLong();
                frame.putLong(0, whole);
                long high = whole << (63 - top);
                long bits = signed ? high >> (64 - width) : high >>> (64 - width);
                double expected = signed || bits >= 0 ? (double) bits : Double.parseDouble(Long.toUnsignedString(bits));
                if (field.count(frame.array()) != expected
                        || (width <= 53 && (field.put(frame.array(), expected) || frame.getLong(0) != whole))) {
                    throw new AssertionError(Long.toHexString(whole) + " >> " + shift + ", " + width + " bits");
                }
            }
        }
    }
}
