package io.backplane.bus.linux.can.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.linux.Abi;
import io.backplane.linux.Buffer;
import io.backplane.linux.replica.Headers;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SocketCanTest {
    /** The oracle reads the bytes by itself, and says what frame they are, if any. */
    @Test
    void aMillionRandomAndCutFramesAreEachDroppedOrDecodedExactly() {
        Random random = new Random(18);
        Buffer raw = new Buffer(SocketCan.CANFD_MTU);
        CanFrame frame = new CanFrame();
        ByteBuffer bytes = ByteBuffer.wrap(new byte[72]).order(ByteOrder.nativeOrder());
        byte[] array = bytes.array();
        int accepted = 0;
        for (int i = 0; i < 1_000_000; i++) {
            for (int at = 0; at < 72; at += 8) {
                bytes.putLong(at, random.nextLong());
            }
            if (random.nextBoolean()) {
                bytes.putInt(0, bytes.getInt(0) & (random.nextBoolean() ? 0x400007FF : 0xDFFFFFFF));
                array[4] = (byte) random.nextInt(random.nextBoolean() ? 10 : 66);
            }
            int size = random.nextInt(4) == 0 ? random.nextInt(73) : random.nextBoolean() ? 16 : 72;
            raw.put(0, array, 0, size);
            long word = Integer.toUnsignedLong(bytes.getInt(0));
            long id = word % (1 << 29);
            boolean extended = word >> 31 == 1;
            boolean remote = (word >> 30) % 2 == 1;
            int length = Byte.toUnsignedInt(array[4]);
            boolean valid = (word >> 29) % 2 == 0
                    && (extended || id < 2048)
                    && (size == 16 ? length <= 8 : size == 72 && length <= 64 && !remote);
            boolean right = SocketCan.decode(raw, size, frame) == valid;
            if (valid) {
                accepted++;
                int carried = remote ? 0 : length;
                right &= frame.id() == id
                        && frame.length() == length
                        && frame.has(CanFrame.EXTENDED) == extended
                        && frame.has(CanFrame.REMOTE) == remote
                        && frame.has(CanFrame.FD) == (size == 72)
                        && frame.has(CanFrame.BIT_RATE_SWITCH) == (size == 72 && (array[5] & 1) != 0)
                        && Arrays.equals(frame.data(), 0, carried, array, 8, 8 + carried);
            }
            if (size != 16 || (word >> 29) % 2 == 0) {
                right &= SocketCan.stateAfter(raw, size, CanBus.State.WARNING) == CanBus.State.WARNING;
            }
            if (!right) {
                throw new AssertionError(HexFormat.of().formatHex(array, 0, size) + " gave " + frame);
            }
        }
        assertThat(accepted).isBetween(100_000, 900_000);
    }

    @Tag("system")
    @ParameterizedTest
    @EnumSource(Abi.class)
    void numbersAgreeWithTheCompiler(Abi abi) throws Exception {
        new Headers(
                        abi,
                        "errno.h",
                        "sys/socket.h",
                        "linux/if_arp.h",
                        "linux/can.h",
                        "linux/can/raw.h",
                        "linux/can/error.h")
                .constants(SocketCan.class, "(CAN|AF_|SO|ARP|E).*")
                .constants(LinuxCan.class, "IFF_.*")
                .offset("can_frame", "len", SocketCan.FRAME_LENGTH)
                .offset("can_frame", "data", SocketCan.FRAME_DATA)
                .offset("canfd_frame", "flags", SocketCan.FRAME_FLAGS)
                .offset("canfd_frame", "data", SocketCan.FRAME_DATA)
                .size("sockaddr_can", SocketCan.ADDRESS_SIZE)
                .offset("sockaddr_can", "can_ifindex", SocketCan.ADDRESS_INDEX)
                .size("can_filter", 2 * Integer.BYTES)
                .verify();
    }
}
