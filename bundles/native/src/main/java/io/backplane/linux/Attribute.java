package io.backplane.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.port.HardwareException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** An open sysfs attribute. Reading or writing a whole number is one system call and allocates nothing. */
public final class Attribute implements AutoCloseable {
    private static final int MAX_LENGTH = 64;

    private final Kernel kernel;
    private final Path file;
    private final Buffer text = new Buffer(MAX_LENGTH);
    private int fd;
    private int lastLength = MAX_LENGTH;

    /** Opens an attribute with {@link Kernel#O_RDONLY} or one of its siblings. */
    public Attribute(Host host, Path file, int flags) {
        this.kernel = host.kernel();
        this.file = file;
        this.fd = host.open(file, flags);
    }

    /** Reads an attribute once. */
    public static String read(Host host, Path file) {
        try (Attribute attribute = new Attribute(host, file, Kernel.O_RDONLY)) {
            return attribute.read();
        }
    }

    /** Writes an attribute once. */
    public static void write(Host host, Path file, String value) {
        try (Attribute attribute = new Attribute(host, file, Kernel.O_WRONLY)) {
            attribute.write(value);
        }
    }

    /** Returns a fact that sysfs may or may not offer, such as a name. Loads nothing native. */
    public static Optional<String> find(Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            return Optional.of(new String(content.readNBytes(4096), UTF_8).strip());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Returns a count that sysfs may or may not offer. */
    public static Optional<Integer> findCount(Path file) {
        return find(file).filter(value -> value.matches("[0-9]{1,9}")).map(Integer::valueOf);
    }

    /** Returns the descriptor, for waiting on it. */
    public int fd() {
        return fd;
    }

    /** Reads the value, without its line end. */
    public String read() {
        return text.getString(0, fill()).strip();
    }

    /** Reads a whole number that is not negative. */
    public long readNumber() {
        int length = fill();
        long value = 0;
        int digits = 0;
        for (; digits < length && text.getByte(digits) >= '0' && text.getByte(digits) <= '9'; digits++) {
            value = value * 10 + text.getByte(digits) - '0';
        }
        if (digits == 0) {
            throw new HardwareException(HardwareException.Kind.BAD_DATA, file + " does not hold a number");
        }
        return value;
    }

    /** Reads a number that may have a sign and decimals, and nothing after it. */
    public double readDecimal() {
        int end = fill();
        while (end > 0 && text.getByte(end - 1) <= ' ') {
            end--;
        }
        boolean negative = end > 0 && text.getByte(0) == '-';
        double digits = 0;
        double divisor = 0;
        int at = negative ? 1 : 0;
        boolean complete = false;
        for (; at < end; at++) {
            int character = text.getByte(at);
            if (character >= '0' && character <= '9') {
                digits = digits * 10 + (character - '0');
                divisor *= 10;
                complete = true;
            } else if (character == '.' && complete && divisor == 0) {
                divisor = 1;
            } else {
                break;
            }
        }
        if (!complete || at < end) {
            throw new HardwareException(
                    HardwareException.Kind.BAD_DATA, file + " holds '" + text.getString(0, end) + "', not a number");
        }
        return (negative ? 0 - digits : digits) / Math.max(1, divisor);
    }

    /** Writes a word. */
    public void write(String value) {
        byte[] bytes = value.getBytes(UTF_8);
        text.put(0, bytes, 0, bytes.length);
        store(bytes.length);
    }

    /** Writes a whole number that is not negative. */
    public void write(long value) {
        int digits = 1;
        for (long rest = value / 10; rest > 0; rest /= 10) {
            digits++;
        }
        long rest = value;
        for (int i = digits - 1; i >= 0; i--, rest /= 10) {
            text.putByte(i, '0' + (int) (rest % 10));
        }
        store(digits);
    }

    @Override
    public void close() {
        if (fd >= 0) {
            kernel.close(fd);
            fd = -1;
        }
    }

    private int fill() {
        lastLength = Errno.check(kernel.reread(fd, text, MAX_LENGTH), "cannot read", file);
        return lastLength;
    }

    private void store(int length) {
        text.putByte(length, '\n');
        int result = kernel.rewrite(fd, text, length + 1);
        if (result < 0) {
            Errno.check(result, "cannot write " + text.getString(0, length) + " to", file);
        }
        // Sysfs ignores this. Under another root, a plain file would keep the tail of a longer value.
        if (length + 1 < lastLength) {
            kernel.truncate(fd, length + 1);
        }
        lastLength = length + 1;
    }
}
