import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.Map;
import java.util.function.IntConsumer;

/** The calls of peer.c through JNA's direct mapping and nothing else: the floor for Backplane. For 32-bit ARM. */
final class BareJna {
    private static final int O_RDWR = 2;
    private static final int I2C_RDWR = 0x0707;
    private static final int GPIO_V2_GET_LINE_IOCTL = 0xC250B407;
    private static final int GPIO_V2_LINE_SET_VALUES_IOCTL = 0xC010B40F;
    private static final int GPIO_V2_LINE_FLAG_OUTPUT = 8;

    private BareJna() {}

    private static native int open(String path, int flags);

    private static native int ioctl(int fd, int request, int argument);

    static Map<String, IntConsumer> calls() {
        Native.register(BareJna.class, NativeLibrary.getProcess());
        int bus = checked(open("/dev/i2c-0", O_RDWR));
        int data = struct(0);
        // An i2c_msg is the address and the flags, the length, and the buffer.
        int transaction = struct(struct(0x48, 1, data, 0x48 | 1 << 16, 2, data + 1), 2);

        // A gpio_v2_line_request has the offsets at 0, the flags at 288, the count at 560 and the descriptor at 588.
        int[] words = new int[592 / 4];
        words[0] = 10;
        words[288 / 4] = GPIO_V2_LINE_FLAG_OUTPUT;
        words[560 / 4] = 1;
        int request = struct(words);
        checked(ioctl(checked(open("/dev/gpiochip4", O_RDWR)), GPIO_V2_GET_LINE_IOCTL, request));
        int line = new Pointer(Integer.toUnsignedLong(request)).getInt(588);
        int[] levels = {struct(0, 0, 1, 0), struct(1, 0, 1, 0)};
        return Map.of(
                "i2c", i -> checked(ioctl(bus, I2C_RDWR, transaction)),
                "gpio", i -> checked(ioctl(line, GPIO_V2_LINE_SET_VALUES_IOCTL, levels[i & 1])));
    }

    private static int struct(int... words) {
        long address = Native.malloc(4L * words.length);
        new Pointer(address).write(0, words, 0, words.length);
        return (int) address;
    }

    private static int checked(int result) {
        if (result < 0) {
            throw new IllegalStateException("errno " + Native.getLastError());
        }
        return result;
    }
}
