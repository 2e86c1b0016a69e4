package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;

/**
 * Finds the reply to one request among an adapter's echo, noise and other replies. Frames are told apart by their lengths
 * and CRCs, since the kernel and USB adapters blur the gaps between them.
 */
final class ReplyScanner {
    /** Hears of a whole reply to some other request. */
    interface Strays {
        void seen(int address, int function);
    }

    /** What has come that is from the right slave and yet no good reply. */
    enum Flaw {
        NONE,
        CUT_SHORT,
        BAD_CRC,
        MISFIT
    }

    private final Inbox inbox;
    private final Strays strays;
    private final byte[] request = new byte[ModbusBus.MAX_PDU];
    private final byte[] frame = new byte[RtuFrame.MAX];
    private int frameLength;
    private boolean echoDue;
    private boolean echoed;
    private Flaw flaw = Flaw.NONE;

    ReplyScanner(Inbox inbox, Strays strays) {
        this.inbox = inbox;
        this.strays = strays;
    }

    /** Starts on a request, and returns the length of its {@link #frame}. With {@code echo}, one copy of it is dropped. */
    int expect(int address, byte[] pdu, int length, boolean echo) {
        System.arraycopy(pdu, 0, request, 0, length);
        frameLength = RtuFrame.wrap(address, pdu, length, frame);
        echoDue = echo;
        echoed = false;
        flaw = Flaw.NONE;
        inbox.clear();
        return frameLength;
    }

    byte[] frame() {
        return frame;
    }

    boolean sawEcho() {
        return echoed;
    }

    Flaw flaw() {
        return flaw;
    }

    /**
     * Copies the reply's protocol data unit and returns its length, or returns 0 if it has not come.
     *
     * @param silent whether the line has fallen silent, so that what looked like the start of a long frame may be noise
     */
    int scan(boolean silent, byte[] reply) {
        byte[] data = inbox.data;
        boolean sure = true;
        flaw = flaw == Flaw.CUT_SHORT ? Flaw.NONE : flaw;
        for (int at = inbox.start; at < inbox.end; inbox.start = sure ? at : inbox.start) {
            int left = inbox.end - at;
            if (echoDue && inbox.agrees(at, frame, frameLength)) {
                if (left < frameLength) {
                    return 0;
                }
                echoDue = false;
                echoed = true;
                sure = true;
                at += frameLength;
                continue;
            }
            int length = RtuFrame.replyLength(data, at, left);
            boolean ours = left > 1 && data[at] == frame[0] && (data[at + 1] & 0x7F) == frame[1];
            boolean fits =
                    ours && (data[at + 1] < 0 || left < 3 || length == Pdu.replyLength(request) + RtuFrame.OVERHEAD);
            if (length > left) {
                flaw = fits && flaw == Flaw.NONE ? Flaw.CUT_SHORT : flaw;
                if (fits || !silent) {
                    return 0;
                }
                sure = false;
                at++;
            } else if (!RtuFrame.isWhole(data, at, length)) {
                flaw = fits ? Flaw.BAD_CRC : flaw;
                at++;
            } else if (ours && Pdu.answers(request, data, at + 1, length - RtuFrame.OVERHEAD)) {
                System.arraycopy(data, at + 1, reply, 0, length - RtuFrame.OVERHEAD);
                return length - RtuFrame.OVERHEAD;
            } else {
                if (ours) {
                    flaw = Flaw.MISFIT;
                } else {
                    strays.seen(data[at] & 0xFF, data[at + 1] & 0x7F);
                }
                at += length;
            }
        }
        return 0;
    }
}
