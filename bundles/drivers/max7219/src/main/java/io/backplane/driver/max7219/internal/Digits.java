package io.backplane.driver.max7219.internal;

import io.backplane.port.HardwareException;
import io.backplane.port.ReadablePort;
import io.backplane.port.WritablePort;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** Text on seven segments, aligned to the right. A point or a comma joins the character before it. */
final class Digits implements ReadablePort, WritablePort {
    private static final int POINT = 0x80;
    /** Where two look alike, the first is what is read back. */
    private static final String CHARACTERS = " 0123456789-_=°?AbCcdEFGHhIJLnOoPqrStUuyZ";
    /** A to G are bits 6 to 0. */
    private static final byte[] SEGMENTS = HexFormat.of()
            .parseHex("00" + "7E306D79335B5F707F7B" + "0108096365"
                    + "771F4E0D3D4F475E3717063C0E157E1D6773055B0F3E1C3B6D");

    private final Chain chain;
    private final int perChip;
    private final byte[] cells;

    Digits(Chain chain, int perChip) {
        this.chain = chain;
        this.perChip = perChip;
        cells = new byte[perChip * chain.length()];
    }

    @Override
    public void write(Object value) {
        String text = (String) value;
        Arrays.fill(cells, (byte) 0);
        int cell = cells.length;
        for (int at = text.length(); at > 0; ) {
            boolean point = isPoint(text.charAt(at - 1));
            at -= point ? 1 : 0;
            int segments = 0;
            if (at > 0 && !(point && isPoint(text.charAt(at - 1)))) {
                segments = segments(text.codePointBefore(at));
                at = text.offsetByCodePoints(at, -1);
            }
            // Cutting a number short would show another number.
            if (cell == 0) {
                throw new HardwareException(
                        HardwareException.Kind.INVALID, "the text does not fit " + cells.length + " digits");
            }
            cells[--cell] = (byte) (segments | (point ? POINT : 0));
        }
        for (int chip = 0; chip < chain.length(); chip++) {
            long leds = 0;
            // Digit 0 is the rightmost.
            for (int i = 0; i < perChip; i++) {
                leds = leds << 8 | (cells[chip * perChip + i] & 0xFF);
            }
            chain.put(chip, leds);
        }
        chain.flush();
    }

    @Override
    public Object value() {
        StringBuilder text = new StringBuilder();
        for (int cell = 0; cell < cells.length; cell++) {
            long segments = chain.get(cell / perChip) >>> (8 * (perChip - 1 - cell % perChip));
            int index = IntStream.range(0, SEGMENTS.length)
                    .filter(i -> SEGMENTS[i] == (segments & 0x7F))
                    .findFirst()
                    .orElse(CHARACTERS.indexOf('?'));
            text.append(CHARACTERS.charAt(index)).append((segments & POINT) != 0 ? "." : "");
        }
        return text.toString().stripLeading();
    }

    private static boolean isPoint(char character) {
        return character == '.' || character == ',';
    }

    private static int segments(int codePoint) {
        int index = CHARACTERS.indexOf(codePoint);
        if (index < 0) {
            index = Math.max(
                    CHARACTERS.indexOf(Character.toUpperCase(codePoint)),
                    CHARACTERS.indexOf(Character.toLowerCase(codePoint)));
        }
        return SEGMENTS[index < 0 ? CHARACTERS.indexOf('?') : index];
    }
}
