package io.backplane.sim;

/**
 * What a simulated screen shows.
 *
 * @param pixels {@code width * height} unsigned brightnesses, row by row from the top left, in an array of their own
 */
@SuppressWarnings("ArrayRecordComponent") // A frame has the form that Display.show takes.
public record Picture(int width, int height, byte[] pixels) {}
