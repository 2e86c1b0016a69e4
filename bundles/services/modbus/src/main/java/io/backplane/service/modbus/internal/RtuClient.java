package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Setting;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The master of a serial line. */
final class RtuClient implements ModbusBus {
    static final Setting<Duration> LATE_LIMIT = Setting.duration(
                    "late-limit",
                    Duration.ZERO,
                    Duration.ofMinutes(10),
                    "How long after its request a reply can still come")
            .orElse("5 s");

    private static final Logger LOG = LoggerFactory.getLogger(RtuClient.class);

    /** Reads, which change nothing. Some slaves lose their place in the stream over any function that they do not know. */
    private static final int[] TESTS = {3, 4, 1, 2};

    private static final int LAST_BYTE = OwedReplies.CELLS;
    private static final int ECHO = LAST_BYTE + 1;
    private static final long ECHO_UNKNOWN = 0;
    private static final long ECHO_NO = 1;
    private static final long ECHO_YES = 2;

    private final String name;
    private final SerialLine line;
    private final Timebase time;
    private final long[] kept;
    private final OwedReplies owed;
    private final Inbox inbox = new Inbox();
    private final ReplyScanner scanner;
    private final byte[] test = new byte[Pdu.HEAD];

    RtuClient(DeviceContext context, SerialLine line) {
        this.name = context.name();
        this.line = line;
        this.time = context.time();
        this.kept = context.kept(ECHO + 1);
        this.owed = new OwedReplies(kept, context.settings().get(LATE_LIMIT));
        this.scanner = new ReplyScanner(inbox, owed::came);
    }

    @Override
    public int exchange(int address, byte[] request, int length, byte[] reply, Duration timeout) {
        if (address < 1 || address > RtuFrame.LAST_SLAVE) {
            throw new HardwareException(
                    Kind.INVALID, "a slave on a serial line has an address from 1 to 247, not " + address);
        }
        Pdu.check(request, length);
        if (owed.isOwed(address, request[0], time.nanoTime()) || (kept[ECHO] == ECHO_UNKNOWN && !showsEcho(request))) {
            ask(address, test, Pdu.head(test, testFor(address), 0, 1), reply, timeout);
        }
        return ask(address, request, length, reply, timeout);
    }

    /** Returns a function whose reply, even an exception, cannot be mistaken for one that is owed. */
    private int testFor(int address) {
        for (int function : TESTS) {
            if (!owed.isOwed(address, function, time.nanoTime())) {
                return function;
            }
        }
        throw silence(address, "");
    }

    /** Returns whether the reply cannot start as the request does. That to a write does, and may be all the same. */
    private static boolean showsEcho(byte[] request) {
        return Pdu.reads(request[0]) && (request[1] & 0xFF) != Pdu.replyLength(request) - 2;
    }

    private int ask(int address, byte[] request, int length, byte[] reply, Duration timeout) {
        awaitQuiet(timeout);
        boolean learning = showsEcho(request);
        int size = scanner.expect(address, request, length, learning || kept[ECHO] == ECHO_YES);
        long onLine = line.nanos(size + Pdu.replyLength(request) + RtuFrame.OVERHEAD)
                + line.gap().toNanos();
        owed.sent(address, request[0], time.nanoTime() + onLine);
        line.send(scanner.frame(), size);
        long deadline = time.nanoTime() + onLine + timeout.toNanos();
        int received = 0;
        int count = 0;
        for (boolean over = false; count == 0 && !over; ) {
            // One more look after the deadline, so that a swap of the serial port or a stalled processor loses no
            // reply.
            over = time.nanoTime() - deadline >= 0;
            int fresh = inbox.fill(line.port(), over ? Duration.ZERO : line.pause());
            received += fresh;
            count = scanner.scan(fresh == 0 || over, reply);
            over |= fresh == 0
                    && (scanner.flaw() == ReplyScanner.Flaw.BAD_CRC || scanner.flaw() == ReplyScanner.Flaw.MISFIT);
        }
        kept[LAST_BYTE] = time.nanoTime();
        // Damaged bytes may have been the echo, so they teach nothing.
        if (learning
                && (scanner.sawEcho()
                        || received == (count == 0 ? 0 : count + RtuFrame.OVERHEAD)
                        || kept[ECHO] == ECHO_UNKNOWN)) {
            learn(scanner.sawEcho(), count > 0 || received == 0);
        }
        if (count == 0) {
            throw failure(address, received - (scanner.sawEcho() ? size : 0));
        }
        owed.settle(address);
        return count;
    }

    private void learn(boolean echoes, boolean conclusive) {
        if (echoes && kept[ECHO] != ECHO_YES) {
            LOG.info("{}: the adapter echoes each request; the echo is dropped", name);
        }
        kept[ECHO] = echoes ? ECHO_YES : conclusive ? ECHO_NO : kept[ECHO];
    }

    private HardwareException failure(int address, int received) {
        ReplyScanner.Flaw flaw = scanner.flaw();
        if (flaw == ReplyScanner.Flaw.BAD_CRC && (kept[ECHO] == ECHO_NO || scanner.sawEcho())) {
            owed.settle(address);
        }
        String reply = "the reply of slave " + address;
        return switch (flaw) {
            case BAD_CRC ->
                new HardwareException(
                        Kind.BAD_DATA,
                        reply + " has a bad CRC; check the termination, and that no other slave has its address");
            case CUT_SHORT ->
                new HardwareException(Kind.BAD_DATA, reply + " was cut short; check the parity and the termination");
            case MISFIT -> new HardwareException(Kind.BAD_DATA, reply + " does not fit the request");
            case NONE ->
                silence(
                        address,
                        received > 0
                                ? ", though " + received + " other bytes came"
                                : scanner.sawEcho() ? ", and only the adapter's echo came" : "");
        };
    }

    private static HardwareException silence(int address, String detail) {
        return new HardwareException(
                Kind.TIMEOUT,
                "slave " + address + " did not answer" + detail + "; check its address, baud, parity and wires");
    }

    /** Leaves the gap after the last byte on the line, and drops whatever has come since the last reply. */
    private void awaitQuiet(Duration timeout) {
        long start = time.nanoTime();
        for (long now = start; ; now = time.nanoTime()) {
            if (Math.abs(now - kept[LAST_BYTE]) < line.gap().toNanos()) {
                time.sleep(line.gap());
            }
            inbox.clear();
            if (inbox.fill(line.port(), Duration.ZERO) == 0) {
                return;
            }
            kept[LAST_BYTE] = time.nanoTime();
            if (now - start > timeout.toNanos()) {
                throw new HardwareException(
                        Kind.BUSY, "the line is never quiet; look for a second master, or missing bias resistors");
            }
        }
    }
}
