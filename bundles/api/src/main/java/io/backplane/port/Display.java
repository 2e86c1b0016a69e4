package io.backplane.port;

import org.osgi.annotation.versioning.ConsumerType;

/** A monochrome or greyscale screen. */
@ConsumerType
public interface Display extends Port {
    /** Returns the width in pixels. */
    int width();

    /** Returns the height in pixels. */
    int height();

    /**
     * Shows a frame, sending only what differs from the last one.
     *
     * @param pixels {@code width() * height()} unsigned brightnesses, row by row from the top left. A monochrome screen
     *     lights those of 128 and above. The array stays the caller's. A handle refuses another length as
     *     {@code INVALID}, and shows the last frame again to each new driver.
     */
    void show(byte[] pixels);
}
