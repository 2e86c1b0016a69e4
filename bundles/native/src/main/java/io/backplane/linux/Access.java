package io.backplane.linux;

import io.backplane.driver.Finding;
import io.backplane.driver.Timebase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Permissions on nodes and attributes, and what to do about missing ones. */
public final class Access {
    private static final Duration UDEV_PATIENCE = Duration.ofSeconds(2);
    private static final Duration UDEV_INTERVAL = Duration.ofMillis(10);

    private Access() {}

    /** Reports, without opening it, whether a file can be written. {@code description} is the message if it can. */
    public static Finding examine(Path file, String description) {
        return Files.isWritable(file)
                ? new Finding(Finding.Level.OK, description)
                : Files.exists(file)
                        ? new Finding(Finding.Level.ERROR, denied(file), true)
                        : new Finding(Finding.Level.ERROR, file + " does not exist");
    }

    /** Waits until an attribute that was just exported can be written: udev hands it to its group a moment later. */
    public static void awaitWritable(Host host, Path file, Timebase time) {
        long end = time.nanoTime() + UDEV_PATIENCE.toNanos();
        int fd = host.kernel().open(file, Kernel.O_WRONLY);
        while (fd == -Errno.EACCES || fd == -Errno.ENOENT) {
            time.sleep(UDEV_INTERVAL);
            fd = time.nanoTime() - end < 0
                    ? host.kernel().open(file, Kernel.O_WRONLY)
                    : host.open(file, Kernel.O_WRONLY);
        }
        host.kernel().close(Errno.check(fd, "cannot open", file));
    }

    static String denied(Path file) {
        String user = System.getProperty("user.name");
        String problem = "no permission to open " + file + "; ";
        try {
            PosixFileAttributes attributes = Files.readAttributes(file, PosixFileAttributes.class);
            String group = attributes.group().getName();
            if (!group.equals("root") && attributes.permissions().contains(PosixFilePermission.GROUP_WRITE)) {
                return problem + "join the group " + group + " (usermod -aG " + group + " " + user
                        + ") and start again";
            }
        } catch (IOException e) {
            problem += "its folder cannot be searched; ";
        }
        return problem + "give it to the group " + usualGroup(file) + " with a udev rule, and have " + user
                + " join that group";
    }

    private static String usualGroup(Path file) {
        Matcher kind =
                Pattern.compile(".*/(?:dev|class)/(i2c|spi|gpio|pwm|tty)").matcher(file.toString());
        String name = kind.find() ? kind.group(1) : "backplane";
        return switch (name) {
            case "tty" -> "dialout";
            case "pwm" -> "gpio";
            default -> name;
        };
    }
}
