package io.backplane.testkit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.port.HardwareException;
import io.backplane.sim.Dump;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The registers in the output of {@code i2cdump}, in byte or word mode. Lines that are no part of the table are skipped. */
public final class DumpText implements Dump {
    private static final int UNKNOWN = -1;

    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern ROW = Pattern.compile("[\\s>]*+([0-9a-f]{2}):(\\s.*)?");
    private static final Pattern SQUEEZED_HEADER = Pattern.compile("[\\s>]*+(0\\s1\\s2\\s3|0,8\\s1,9)\\s.*");
    private static final Pattern HEADER = Pattern.compile("[\\s>]*+(0\\s++1\\s++2\\s++3|0,8\\s++1,9)\\s.*");
    private static final Pattern WORD_ROW = Pattern.compile("\\s++[0-9a-fx]{4}(\\s.*)?");
    private static final Pattern CELL = Pattern.compile("[0-9a-f]+|x+");

    private final int[] registers = new int[256];
    private final BitSet rows = new BitSet();
    private final String source;
    private int width;
    private boolean squeezed;
    /** Whether the last header was that of {@code i2cdetect}, which has no ASCII column. */
    private boolean inGrid;

    private DumpText(String source) {
        this.source = source;
        Arrays.fill(registers, UNKNOWN);
    }

    /** Reads a file, or throws an {@link IllegalArgumentException} that names the line at fault. */
    public static Dump read(Path file) {
        return parse(file.toString(), text(file));
    }

    /** Does the same for text from elsewhere. */
    public static Dump parse(String file, String text) {
        DumpText dump = new DumpText(file);
        Iterator<String> lines = text.toLowerCase(Locale.ROOT).lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            try {
                dump.take(lines.next());
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(file + ":" + number + ": " + e.getMessage(), e);
            }
        }
        if (dump.firstRegister() == UNKNOWN) {
            throw new IllegalArgumentException(file
                    + (dump.rows.isEmpty()
                            ? " has no rows such as '00: 1a 2b'; save the output of i2cdump -y BUS ADDRESS b (or w)"
                            : " has only XX, so the chip did not answer i2cdump; check the bus and the address"));
        }
        return dump;
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public int read(int register, int bytes) {
        int value = registers[register];
        if (value == UNKNOWN) {
            throw new HardwareException(
                    HardwareException.Kind.NACK,
                    String.format(
                            "register 0x%02X is XX or missing in %s; dump a range that has it", register, source));
        }
        if (bytes > width) {
            throw cannot(String.format("register 0x%02X has %d bytes, ", register, bytes)
                    + (bytes == 2
                            ? "and a byte dump only the first; use i2cdump's mode w"
                            : "more than i2cdump reads"));
        }
        // i2cdump prints SMBus words, whose low byte is the first on the wire.
        return bytes == 1 ? value & 0xFF : Character.reverseBytes((char) value);
    }

    @Override
    public HardwareException cannot(String why) {
        return new HardwareException(HardwareException.Kind.UNSUPPORTED, "no replay from " + source + ": " + why);
    }

    @Override
    public int firstRegister() {
        for (int register = 0; register < registers.length; register++) {
            if (registers[register] != UNKNOWN) {
                return register;
            }
        }
        return UNKNOWN;
    }

    private void take(String line) {
        if (HEADER.matcher(line).matches()) {
            squeezed = SQUEEZED_HEADER.matcher(line).matches();
            inGrid = line.strip().endsWith(" f");
        }
        Matcher row = ROW.matcher(line);
        if (!row.matches() || row.group(2) == null || row.group(2).isBlank()) {
            return;
        }
        String body = row.group(2);
        int rowWidth = WORD_ROW.matcher(body).matches() ? 2 : 1;
        int base = Integer.parseInt(row.group(1), 16);
        int count = 16 / rowWidth;
        if (isGridRow(base, body)) {
            return;
        }
        if (rows.get(base) || (width != 0 && width != rowWidth)) {
            throw new IllegalArgumentException("a second dump starts here; keep one in a file");
        }
        if (base % count != 0) {
            throw new IllegalArgumentException("no row of i2cdump starts at " + row.group(1));
        }
        width = rowWidth;
        rows.set(base);
        List<String> cells = cells(body, count);
        for (int column = 0; column < count; column++) {
            String cell = cells.get(column);
            if (!cell.isEmpty() && !isCell(cell)) {
                throw new IllegalArgumentException(String.format(
                        "register 0x%02X is not %d hex digits or X in its column; copy the output of i2cdump unchanged",
                        base + column, 2 * width));
            }
            if (!cell.isEmpty() && cell.charAt(0) != 'x') {
                registers[base + column] = Integer.parseInt(cell, 16);
            }
        }
    }

    /** On a stuck bus {@code i2cdetect} finds every address, and only the header tells its rows from a dump's. */
    private boolean isGridRow(int base, String body) {
        boolean marked = false;
        int previous = base - 1;
        for (String cell : body.strip().split("\\s+", -1)) {
            int address = cell.matches("[0-7][0-9a-f]") ? Integer.parseInt(cell, 16) : -1;
            if (cell.matches("--|uu|[\u2013\u2014]")) {
                marked = true;
            } else if (address > previous && address < base + 16) {
                previous = address;
            } else {
                return false;
            }
        }
        return marked || inGrid;
    }

    /** A full row may be spaced anyhow. In a partial one, only its column tells which register a cell is. */
    private List<String> cells(String body, int count) {
        List<String> words = List.of(body.strip().split("\\s+", count + 1));
        if (words.size() >= count && words.subList(0, count).stream().allMatch(this::isCell)) {
            return words;
        }
        if (squeezed || body.contains("\t")) {
            throw new IllegalArgumentException(
                    "this row is partial and has lost its spacing, so its registers are unknown; copy the output of i2cdump unchanged");
        }
        int pitch = 2 * width + 1;
        String padded = body + " ".repeat(count * pitch);
        List<String> cells = new ArrayList<>();
        for (int column = 0; column < count; column++) {
            String field = padded.substring(column * pitch, (column + 1) * pitch);
            cells.add(field.isBlank() ? "" : field.charAt(0) == ' ' ? field.substring(1) : field);
        }
        return cells;
    }

    private boolean isCell(String text) {
        return text.length() == 2 * width && CELL.matcher(text).matches();
    }

    private static String text(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException(file + (Files.exists(file) ? " is not a file" : " does not exist"));
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw new IllegalArgumentException(file + " cannot be read; check its permissions", e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException(file + " is larger than 1 MiB; keep only the output of i2cdump");
        }
        // All that matters is ASCII. PowerShell saves UTF-16, a terminal's log has escape sequences, and mail
        // and web pages bring no-break spaces.
        boolean utf16 = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
        return new String(bytes, utf16 ? StandardCharsets.UTF_16 : UTF_8)
                .replace("\uFEFF", "")
                .replace("\0", "")
                .replaceAll("\\e\\[[0-9;?]*+[a-zA-Z]", "")
                .replace('\u00A0', ' ');
    }
}
