package io.backplane.bus.linux.can.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.linux.Buffer;

/** The numbers and the frame layout of {@code linux/can.h}, {@code can/raw.h} and {@code can/error.h}. */
final class SocketCan {
    static final int AF_CAN = 29;
    static final int SOCK_RAW = 3;
    static final int CAN_RAW = 1;
    static final int SOL_CAN_RAW = 101;
    static final int CAN_RAW_FILTER = 1;
    static final int CAN_RAW_ERR_FILTER = 2;
    static final int CAN_RAW_RECV_OWN_MSGS = 4;
    static final int CAN_RAW_FD_FRAMES = 5;
    static final int CAN_RAW_FILTER_MAX = 512;
    static final int CAN_INV_FILTER = 0x20000000;
    static final int ARPHRD_CAN = 280;

    static final int CAN_EFF_FLAG = 0x80000000;
    static final int CAN_RTR_FLAG = 0x40000000;
    static final int CAN_ERR_FLAG = 0x20000000;
    static final int CAN_SFF_MASK = 0x7FF;
    static final int CAN_EFF_MASK = 0x1FFFFFFF;
    static final int CAN_MTU = 16;
    static final int CANFD_MTU = 72;
    static final int CANFD_BRS = 1;
    static final int CANFD_ESI = 2;

    static final int CAN_ERR_CRTL = 0x04;
    static final int CAN_ERR_BUSOFF = 0x40;
    static final int CAN_ERR_RESTARTED = 0x100;
    static final int CAN_ERR_CRTL_RX_WARNING = 0x04;
    static final int CAN_ERR_CRTL_TX_WARNING = 0x08;
    static final int CAN_ERR_CRTL_RX_PASSIVE = 0x10;
    static final int CAN_ERR_CRTL_TX_PASSIVE = 0x20;
    static final int CAN_ERR_CRTL_ACTIVE = 0x40;

    static final int EAFNOSUPPORT = 97;
    static final int EPROTONOSUPPORT = 93;
    static final int ENETDOWN = 100;
    static final int ENOBUFS = 105;

    static final int FRAME_LENGTH = 4;
    static final int FRAME_FLAGS = 5;
    static final int FRAME_DATA = 8;
    static final int ADDRESS_SIZE = 24;
    static final int ADDRESS_INDEX = 4;

    private SocketCan() {}

    /** Puts a frame in a buffer, and returns its size. */
    static int encode(CanFrame frame, Buffer raw) {
        int size = frame.has(CanFrame.FD) ? CANFD_MTU : CAN_MTU;
        raw.clear(0, size);
        raw.putInt(
                0,
                frame.id()
                        | (frame.has(CanFrame.EXTENDED) ? CAN_EFF_FLAG : 0)
                        | (frame.has(CanFrame.REMOTE) ? CAN_RTR_FLAG : 0));
        raw.putByte(FRAME_LENGTH, frame.length());
        raw.putByte(
                FRAME_FLAGS,
                (frame.has(CanFrame.BIT_RATE_SWITCH) ? CANFD_BRS : 0)
                        | (frame.has(CanFrame.ERROR_STATE) ? CANFD_ESI : 0));
        raw.put(FRAME_DATA, frame.data(), 0, frame.has(CanFrame.REMOTE) ? 0 : frame.length());
        return size;
    }

    /** Takes a frame from what was read, and returns false if that is no whole data or remote frame. */
    static boolean decode(Buffer raw, int size, CanFrame frame) {
        boolean fd = size == CANFD_MTU;
        int word = raw.getInt(0);
        int length = raw.getByte(FRAME_LENGTH) & 0xFF;
        boolean extended = (word & CAN_EFF_FLAG) != 0;
        boolean remote = (word & CAN_RTR_FLAG) != 0;
        int id = word & CAN_EFF_MASK;
        if ((!fd && size != CAN_MTU)
                || length > size - FRAME_DATA
                || (word & CAN_ERR_FLAG) != 0
                || (fd && remote)
                || (!extended && id > CAN_SFF_MASK)) {
            return false;
        }
        int flags = (extended ? CanFrame.EXTENDED : 0) | (remote ? CanFrame.REMOTE : 0);
        if (fd) {
            flags |= CanFrame.FD
                    | ((raw.getByte(FRAME_FLAGS) & CANFD_BRS) != 0 ? CanFrame.BIT_RATE_SWITCH : 0)
                    | ((raw.getByte(FRAME_FLAGS) & CANFD_ESI) != 0 ? CanFrame.ERROR_STATE : 0);
        }
        raw.get(FRAME_DATA, frame.set(id, flags, length).data(), 0, remote ? 0 : length);
        return true;
    }

    /** Returns the state that an error frame reports, or {@code before} if what was read reports none. */
    static CanBus.State stateAfter(Buffer raw, int size, CanBus.State before) {
        int word = size == CAN_MTU && (raw.getInt(0) & CAN_ERR_FLAG) != 0 ? raw.getInt(0) : 0;
        int controller = (word & CAN_ERR_CRTL) != 0 ? raw.getByte(FRAME_DATA + 1) : 0;
        if ((word & CAN_ERR_BUSOFF) != 0) {
            return CanBus.State.BUS_OFF;
        }
        if ((controller & (CAN_ERR_CRTL_RX_PASSIVE | CAN_ERR_CRTL_TX_PASSIVE)) != 0) {
            return CanBus.State.PASSIVE;
        }
        if ((controller & (CAN_ERR_CRTL_RX_WARNING | CAN_ERR_CRTL_TX_WARNING)) != 0) {
            return CanBus.State.WARNING;
        }
        return (word & CAN_ERR_RESTARTED) != 0 || (controller & CAN_ERR_CRTL_ACTIVE) != 0
                ? CanBus.State.ACTIVE
                : before;
    }
}
