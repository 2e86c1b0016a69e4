package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;

/** Finds the requests for one slave on a line that also carries other slaves' requests and replies. */
final class RequestScanner {
    private final Inbox inbox;
    private final int address;
    private final byte[] request = new byte[ModbusBus.MAX_PDU];
    private int length;
    private boolean broadcast;

    RequestScanner(Inbox inbox, int address) {
        this.inbox = inbox;
        this.address = address;
    }

    /** Returns the protocol data unit whose length {@link #take} gives. */
    byte[] request() {
        return request;
    }

    boolean isBroadcast() {
        return broadcast;
    }

    /** Returns the length of the request that is to be served, or 0, and forgets it. */
    int take() {
        int taken = length;
        length = 0;
        return taken;
    }

    /**
     * Goes through what has come. Only the last frame counts: if another follows a request, the master has given up on it.
     *
     * @param silent whether the line has fallen silent, which ends any frame
     */
    void scan(boolean silent) {
        byte[] data = inbox.data;
        while (inbox.start < inbox.end) {
            int at = inbox.start;
            int left = inbox.end - at;
            boolean ours = (data[at] & 0xFF) == address || data[at] == 0;
            int asRequest = RtuFrame.requestLength(data, at, left);
            int asReply = ours ? RtuFrame.UNKNOWN : RtuFrame.replyLength(data, at, left);
            // Only the silence after it tells the length of a request with another function, which is to be refused.
            if (asRequest == RtuFrame.UNKNOWN
                    && (data[at] & 0xFF) == address
                    && data[at + 1] > 0
                    && left <= RtuFrame.MAX) {
                asRequest = silent ? left : left + 1;
            }
            if (asRequest <= left && RtuFrame.isWhole(data, at, asRequest)) {
                length = ours ? asRequest - RtuFrame.OVERHEAD : 0;
                broadcast = data[at] == 0;
                System.arraycopy(data, at + 1, request, 0, length);
                inbox.start += asRequest;
            } else if (asReply <= left && RtuFrame.isWhole(data, at, asReply)) {
                length = 0;
                inbox.start += asReply;
            } else if (!silent && Math.max(asRequest, asReply) > left) {
                return;
            } else {
                inbox.start++;
            }
        }
    }
}
