package io.backplane.driver.hd44780.internal;

import io.backplane.driver.DeviceContext;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.ReadablePort;
import io.backplane.port.WritablePort;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/** Keeps the text through swaps, and sends the characters that change. */
final class Lcd {
    static final int CELLS = 80;

    private static final int RETURN_HOME = 0x02;
    private static final int MOVE_RIGHT = 0x06;
    private static final int DISPLAY_ON = 0x0C;
    private static final int FOUR_BITS = 0x20;
    private static final int EIGHT_BITS = 0x30;
    private static final int TWO_LINES = 0x08;
    private static final int SET_ADDRESS = 0x80;
    private static final Duration POWER_UP = Duration.ofMillis(50);
    private static final Duration LONGEST_INSTRUCTION = Duration.ofMillis(5);

    // After the characters: a hash of the settings that they were laid out for, and whether the chip has them all.
    private static final int SHAPE = CELLS;
    private static final int IN_STEP = CELLS + 1;

    private final Wires wires;
    private final Timebase time;
    private final CharacterRom rom;
    private final int columns;
    private final int rows;
    private final List<String> firstText;
    private final long refreshNanos;
    private final long[] kept;
    private long refreshed;

    Lcd(Wires wires, DeviceContext context) {
        Settings settings = context.settings();
        this.wires = wires;
        time = context.time();
        rom = settings.get(Hd44780Driver.ROM);
        columns = settings.get(Hd44780Driver.COLUMNS);
        rows = settings.get(Hd44780Driver.ROWS);
        firstText = settings.find(Hd44780Driver.TEXT).orElse(List.of());
        refreshNanos = settings.get(Hd44780Driver.REFRESH).toNanos();
        kept = context.kept(CELLS + 2);
        refreshed = time.nanoTime();
    }

    void open() {
        long shape = 1L << 32 | Integer.toUnsignedLong(Objects.hash(columns, rows, rom.name(), firstText));
        if (kept[SHAPE] != shape) {
            kept[SHAPE] = shape;
            kept[IN_STEP] = 0;
            for (int row = 0; row < rows; row++) {
                store(row, row < firstText.size() ? firstText.get(row) : "");
            }
        }
        if (!wires.isAsLeft()) {
            kept[IN_STEP] = 0;
        }
        wires.rest();
        if (kept[IN_STEP] == 0) {
            time.sleep(POWER_UP);
            refresh();
        }
    }

    void check() {
        requireAsLeft(wires);
        if (kept[IN_STEP] == 0 || (refreshNanos > 0 && time.nanoTime() - refreshed >= refreshNanos)) {
            refresh();
        }
    }

    static void requireAsLeft(Wires wires) {
        if (!wires.isAsLeft()) {
            throw new HardwareException(
                    HardwareException.Kind.IO, "the backpack has lost power, or SDA is stuck; check its supply");
        }
    }

    /** Brings the controller from any state, even the middle of a byte, to the text. It does not clear, which flickers. */
    private void refresh() {
        kept[IN_STEP] = 0;
        wires.rest();
        for (int i = 0; i < 3; i++) {
            wires.sendHalf(EIGHT_BITS);
            time.sleep(LONGEST_INSTRUCTION);
        }
        wires.sendHalf(FOUR_BITS);
        wires.send(false, FOUR_BITS | (rows > 1 ? TWO_LINES : 0));
        wires.send(false, DISPLAY_ON);
        wires.send(false, RETURN_HOME);
        time.sleep(LONGEST_INSTRUCTION);
        wires.send(false, MOVE_RIGHT);
        for (int row = 0; row < rows; row++) {
            send(row, -1L >>> (Long.SIZE - columns));
        }
        refreshed = time.nanoTime();
        kept[IN_STEP] = 1;
    }

    /** Puts a line in the copy, cut or padded to the width, and returns a bit for each column that has changed. */
    private long store(int row, String text) {
        long changed = 0;
        int at = 0;
        for (int column = 0; column < columns; column++) {
            while (at < text.length() && Character.getType(text.codePointAt(at)) == Character.NON_SPACING_MARK) {
                at = text.offsetByCodePoints(at, 1);
            }
            char shown = at < text.length() ? rom.shown(text.codePointAt(at)) : ' ';
            at = at < text.length() ? text.offsetByCodePoints(at, 1) : at;
            changed |= kept[row * columns + column] != shown ? 1L << column : 0;
            kept[row * columns + column] = shown;
        }
        return changed;
    }

    private void send(int row, long changed) {
        for (int column = 0; column < columns; column++) {
            if ((changed >> column & 1) != 0) {
                if (column == 0 || (changed >> (column - 1) & 1) == 0) {
                    // The third and fourth rows continue the first and second.
                    wires.send(false, SET_ADDRESS | (0x40 * (row % 2) + columns * (row / 2) + column));
                }
                wires.send(true, rom.code((int) kept[row * columns + column]));
            }
        }
    }

    Port line(int row) {
        return new Line(row);
    }

    private final class Line implements ReadablePort, WritablePort {
        private final int row;

        Line(int row) {
            this.row = row;
        }

        @Override
        public Object value() {
            requireAsLeft(wires);
            StringBuilder text = new StringBuilder();
            for (int column = 0; column < columns; column++) {
                text.append((char) kept[row * columns + column]);
            }
            return text.toString().stripTrailing();
        }

        @Override
        public void write(Object text) {
            check();
            kept[IN_STEP] = 0;
            send(row, store(row, (String) text));
            kept[IN_STEP] = 1;
        }
    }
}
