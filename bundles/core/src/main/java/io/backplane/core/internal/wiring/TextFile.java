package io.backplane.core.internal.wiring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads text in whichever encoding an editor saved it. */
public final class TextFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final List<String> CODE_PAGES =
            List.of("windows-1252", "GBK", "windows-31j", "x-windows-949", "x-windows-950", "IBM850");
    private static final Pattern TEMPERATURE = Pattern.compile("[0-9] ?(?:[°º] ?[CFcf]|℃)");

    private TextFile() {}

    /** Returns a file's text, or fails with a message that says why in plain words. */
    public static String read(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException(Files.exists(file) ? "this is not a file" : "there is no such file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return read(in);
        } catch (AccessDeniedException e) {
            throw new IOException("this user may not read the file", e);
        }
    }

    /** Returns a stream's text with plain line ends and no byte-order mark, or fails if it is over 1 MiB. */
    public static String read(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException("the file is larger than the limit of 1 MiB");
        }
        String text = decode(bytes);
        return (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    private static String decode(byte[] bytes) {
        int start = bytes.length < 2 ? -1 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        // Without a byte-order mark, UTF-16 shows in the zero half of the first character.
        if (start == 0xFEFF || (start > 0 && bytes[0] == 0)) {
            return new String(bytes, StandardCharsets.UTF_16BE);
        }
        if (start == 0xFFFE || (start > 0 && bytes[1] == 0)) {
            return new String(bytes, StandardCharsets.UTF_16LE);
        }
        String whole = new String(bytes, UTF_8);
        if (whole.indexOf('\uFFFD') < 0) {
            return whole;
        }
        // Line by line, so that one stray byte in a comment does not spoil the degree signs elsewhere.
        return new String(bytes, StandardCharsets.ISO_8859_1)
                .lines()
                .map(line -> decodeLine(line.getBytes(StandardCharsets.ISO_8859_1)))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    /** The degree sign is what a wiring needs beyond ASCII, so it tells which code page a line is in. */
    private static String decodeLine(byte[] line) {
        String unicode = new String(line, UTF_8);
        if (unicode.indexOf('\uFFFD') < 0) {
            return unicode;
        }
        return CODE_PAGES.stream()
                .filter(Charset::isSupported)
                .map(name -> new String(line, Charset.forName(name)))
                .filter(text -> TEMPERATURE.matcher(text).find())
                .findFirst()
                .orElseGet(() -> new String(line, Charset.forName(CODE_PAGES.get(0))));
    }
}
