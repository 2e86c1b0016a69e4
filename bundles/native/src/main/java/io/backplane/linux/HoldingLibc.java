package io.backplane.linux;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A kernel whose output lines and watchdogs outlast the process. The {@link Holder} gets a copy of each, and one that
 * is busy because the holder still has it is taken back. To a backend, of any version, that is a request that worked.
 */
final class HoldingLibc extends Libc {
    static final int REQUEST_SIZE = 592;
    static final int REQUEST_CONFIG = 288;
    static final int REQUEST_LINE_COUNT = 560;
    static final int REQUEST_FD = 588;
    static final int CONFIG_SIZE = 272;
    static final int GPIO_V2_LINE_FLAG_OUTPUT = 1 << 3;
    static final int GPIO_V2_GET_LINE_IOCTL = Ioctl.readWrite(0xB4, 0x07, REQUEST_SIZE);
    static final int GPIO_V2_LINE_SET_CONFIG_IOCTL = Ioctl.readWrite(0xB4, 0x0D, CONFIG_SIZE);

    private final Kernel plain;
    private final Holder holder;

    /** The names of open chips, and the keys of line requests, such as "gpiochip0 5 6". */
    private final Map<Integer, String> names = new ConcurrentHashMap<>();

    HoldingLibc(Kernel plain, Holder holder) {
        this.plain = plain;
        this.holder = holder;
    }

    @Override
    public int open(Path file, int flags) {
        int fd = plain.open(file, flags);
        String name = String.valueOf(file.getFileName());
        if (fd >= 0 && name.matches("gpiochip[0-9]+")) {
            names.put(fd, name);
        } else if (name.matches("watchdog[0-9]*")) {
            String key = name.equals("watchdog") ? "watchdog0" : name;
            int left = fd == -Errno.EBUSY ? holder.borrow(key) : -1;
            fd = left < 0 ? fd : left;
            if (fd >= 0) {
                holder.keepWatchdog(key, fd);
            }
        }
        return fd;
    }

    @Override
    public int close(int fd) {
        names.remove(fd);
        holder.forget(fd);
        return plain.close(fd);
    }

    @Override
    public int ioctl(int fd, int request, long argument) {
        int result = plain.ioctl(fd, request, argument);
        String name =
                request == GPIO_V2_GET_LINE_IOCTL || request == GPIO_V2_LINE_SET_CONFIG_IOCTL ? names.get(fd) : null;
        if (name == null) {
            return result;
        } else if (request == GPIO_V2_GET_LINE_IOCTL) {
            return requested(fd, name, Buffer.at(argument, REQUEST_SIZE), result);
        } else if (result >= 0) {
            configured(fd, name, argument);
        }
        return result;
    }

    private int requested(int chip, String name, Buffer request, int firstResult) {
        if (firstResult < 0 && firstResult != -Errno.EBUSY) {
            return firstResult;
        }
        List<String> lines = IntStream.range(0, request.getInt(REQUEST_LINE_COUNT))
                .mapToObj(i -> " " + request.getInt(i * Integer.BYTES))
                .toList();
        String key = lines.stream().collect(Collectors.joining("", name, ""));
        long config = request.address() + REQUEST_CONFIG;
        int result = firstResult;
        if (result < 0) {
            int left = isOutput(config) ? holder.borrow(key) : -1;
            if (left < 0) {
                // A changed wiring may group the lines differently, or read one of them.
                holder.drop(held -> held.startsWith(name + " ")
                        && lines.stream().anyMatch(line -> (held + " ").contains(line + " ")));
                result = plain.ioctl(chip, GPIO_V2_GET_LINE_IOCTL, request);
            } else {
                request.putInt(REQUEST_FD, left);
                result = plain.ioctl(left, GPIO_V2_LINE_SET_CONFIG_IOCTL, config);
                if (result < 0) {
                    plain.close(left);
                }
            }
        }
        if (result >= 0) {
            names.put(request.getInt(REQUEST_FD), key);
            configured(request.getInt(REQUEST_FD), key, config);
        }
        return result;
    }

    private void configured(int fd, String key, long config) {
        if (isOutput(config)) {
            holder.keepOutput(key, fd);
        } else {
            holder.forget(fd);
        }
    }

    private static boolean isOutput(long config) {
        return (Buffer.at(config, CONFIG_SIZE).getLong(0) & GPIO_V2_LINE_FLAG_OUTPUT) != 0;
    }
}
