package io.backplane.bus;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Passes the frames whose identifier equals {@code id} in the bits of {@code mask}. As in SocketCAN, bit 31 of both stands
 * for an extended identifier and bit 30 for a remote frame.
 *
 * @param inverted whether it passes the other frames instead
 */
public record CanFilter(int id, int mask, boolean inverted) {
    private static final int EXTENDED = 1 << 31;
    private static final int REMOTE = 1 << 30;
    private static final int ERROR = 1 << 29;
    private static final Pattern TEXT = Pattern.compile("(?i)([0-9a-f]{1,8})([:~])([0-9a-f]{1,8})");

    public CanFilter {
        id &= ~ERROR;
        mask &= ~ERROR;
    }

    /**
     * Reads a filter as {@code candump} takes it: {@code 123:7FF}, or inverted {@code 123~7FF}. An identifier of 8 digits
     * is an extended one.
     *
     * @throws IllegalArgumentException if it is neither
     */
    public static CanFilter parse(String text) {
        Matcher parts = TEXT.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text.substring(0, Math.min(text.length(), 64))
                    + "' is no CAN filter; write ID:MASK in hex, like 123:7FF, or ID~MASK for all others");
        }
        return new CanFilter(
                Integer.parseUnsignedInt(parts.group(1), 16) | (parts.group(1).length() == 8 ? EXTENDED : 0),
                Integer.parseUnsignedInt(parts.group(3), 16),
                parts.group(2).equals("~"));
    }

    /** Returns whether any of some filters passes a frame. With none, every frame passes. */
    public static boolean passes(List<CanFilter> filters, CanFrame frame) {
        int word =
                frame.id() | (frame.has(CanFrame.EXTENDED) ? EXTENDED : 0) | (frame.has(CanFrame.REMOTE) ? REMOTE : 0);
        for (int i = 0; i < filters.size(); i++) {
            CanFilter filter = filters.get(i);
            if ((((word ^ filter.id) & filter.mask) == 0) != filter.inverted) {
                return true;
            }
        }
        return filters.isEmpty();
    }
}
