package io.backplane.service.modbus.internal;

import java.time.Duration;
import java.util.Arrays;

/**
 * The requests that have gone unanswered lately. An RTU reply says only whose it is and of which function, so no slave is
 * sent a function while it may still answer an earlier request with that function.
 */
final class OwedReplies {
    private static final int FUNCTIONS = 8;
    static final int CELLS = (RtuFrame.LAST_SLAVE + 1) * FUNCTIONS;

    /** By slave and function, the time until which a reply may come; 0 if none can. */
    private final long[] until;

    private final long limit;

    /** Uses the first {@link #CELLS} of some numbers, which outlast a swap. */
    OwedReplies(long[] until, Duration limit) {
        this.until = until;
        this.limit = limit.toNanos();
    }

    void sent(int address, int function, long now) {
        until[cell(address, function)] = (now + limit) | 1;
    }

    boolean isOwed(int address, int function, long now) {
        long end = until[cell(address, function)];
        return end != 0 && end - now > 1;
    }

    /** Notes a reply that came too late. */
    void came(int address, int function) {
        if (address <= RtuFrame.LAST_SLAVE) {
            until[cell(address, function)] = 0;
        }
    }

    /** Notes the reply to the latest request. A slave answers in order, so no earlier one can follow. */
    void settle(int address) {
        Arrays.fill(until, address * FUNCTIONS, (address + 1) * FUNCTIONS, 0);
    }

    private static int cell(int address, int function) {
        return address * FUNCTIONS + (function >= Pdu.WRITE_COILS ? function - 9 : function - 1);
    }
}
