package io.backplane.linux;

import java.io.IOException;
import java.nio.file.Path;

/**
 * A device as the kernel shows it.
 *
 * @param name the kernel's name, such as {@code i2c-1}
 * @param folder its folder in sysfs, which is missing if the device was named by an unusual path
 * @param file its node in {@code /dev}, or its folder if its kind has no nodes
 */
public record Node(String name, Path folder, Path file) {
    /** Returns the folder with links resolved, which shows the controllers above the device. */
    public Path realFolder() {
        return real(folder);
    }

    static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            return path;
        }
    }

    @Override
    public String toString() {
        return file.toString();
    }
}
