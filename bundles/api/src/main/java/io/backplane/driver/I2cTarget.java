package io.backplane.driver;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.bus.SpiDevice;
import io.backplane.port.HardwareException;
import io.backplane.setting.Declaration;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/**
 * One chip on an I2C bus. Each method is one transaction and allocates nothing once warm. It is not thread-safe, which
 * a device does not need. Multi-byte values and memory addresses go high byte first; {@link Smbus} has the other order.
 */
public final class I2cTarget {
    /** The bus that the chip is on. */
    public static final Setting<String> BUS =
            Setting.port("bus", I2cBus.class, "The I2C bus; the board's default if omitted");

    /** Takes the place of {@link #BUS} for a chip that can also be wired to SPI. */
    public static final Setting<String> BUS_OR_SPI = Setting.port(
            "bus",
            List.of(I2cBus.class, SpiDevice.class),
            "The I2C bus or the SPI chip select; the board's default I2C bus if omitted");

    /** The chip's address. */
    public static final Setting<Integer> ADDRESS =
            Setting.integer("address", 0, 0x3FF, "The I2C address, such as 0x48");

    private static final Setting<Integer> ADDRESS_BITS = Setting.integer(
                    "address-bits", 7, 10, "The width of the address: 7 or 10")
            .orElse("7");
    private static final Setting<Boolean> FORCE = Setting.flag(
                    "force", "Use the address even if a kernel driver owns it")
            .orElse("off");
    private static final Setting<Duration> TIMEOUT = Setting.duration(
                    "timeout", Duration.ofMillis(1), Duration.ofMinutes(1), "The deadline of each transfer")
            .orElse("1 s");

    /** Reserved by the I2C specification, so that only a stuck SDA acknowledges it. */
    private static final int NOBODY = 0x7D;

    private final I2cBus bus;
    private final int address;
    private final int flags;
    private final Duration timeout;
    /** Given the byte that fills a blank reply, says whether the chip really sent that. */
    private final IntPredicate genuine;

    private final I2cMessage[] one = {new I2cMessage()};
    private final I2cMessage[] two = {one[0], new I2cMessage()};
    private final byte[] value = new byte[2];
    private byte[] out = new byte[8];

    /**
     * Addresses a chip directly.
     *
     * @param flags {@link I2cMessage#TEN_BIT}, {@link I2cMessage#FORCE} or 0
     */
    public I2cTarget(I2cBus bus, int address, int flags, Duration timeout) {
        this(bus, address, flags, timeout, filling -> true);
    }

    private I2cTarget(I2cBus bus, int address, int flags, Duration timeout, IntPredicate genuine) {
        this.genuine = genuine;
        this.bus = bus;
        this.address = address;
        this.flags = flags;
        this.timeout = timeout;
    }

    /** Declares a chip with the settings that all I2C chips have, and the address that it has out of the box. */
    public static Declaration declare(String summary, int usualAddress) {
        return Declaration.of(
                summary, BUS, ADDRESS.orElse(String.format("0x%02X", usualAddress)), ADDRESS_BITS, FORCE, TIMEOUT);
    }

    /** Returns the chip of a device that was declared with {@link #declare}. */
    public static I2cTarget of(DeviceContext context) {
        Settings settings = context.settings();
        int flags = (settings.get(ADDRESS_BITS) == 10 ? I2cMessage.TEN_BIT : 0)
                | (settings.get(FORCE) ? I2cMessage.FORCE : 0);
        return new I2cTarget(context.port(BUS, I2cBus.class), address(settings), flags, settings.get(TIMEOUT));
    }

    /**
     * Returns the address in a device's settings.
     *
     * @throws SettingException if it is reserved, or is the 8-bit form that some modules have printed on them
     */
    public static int address(Settings settings) {
        int address = settings.get(ADDRESS);
        int bits = settings.find(ADDRESS_BITS).orElse(7);
        if (bits != 7 && bits != 10) {
            throw new SettingException(ADDRESS_BITS, "use 7 or 10");
        }
        if (bits == 10 || (address >= 0x08 && address <= 0x77)) {
            return address;
        }
        throw new SettingException(
                ADDRESS,
                String.format("0x%02X ", address)
                        + (address > 0x77 && address <= 0xEF
                                ? String.format("looks like the 8-bit form of an address; write 0x%02X", address >> 1)
                                : "is not a 7-bit address; use 0x08 to 0x77, or add address-bits: 10"));
    }

    /** Returns the chip's address. */
    public int address() {
        return address;
    }

    /** Returns the same chip at a later address, for one that answers at several. */
    public I2cTarget plus(int offset) {
        return new I2cTarget(bus, address + offset, flags, timeout, genuine);
    }

    /**
     * Returns the same chip, on which a reply of all zeros or all ones fails as {@code IO} if a witness reads the same.
     * Some controllers take an SDA that is stuck low for acknowledgements and zeros, and a chip that has stopped
     * driving it gives ones. Other replies cost nothing more.
     *
     * @param register one that is never all zeros or all ones, such as an ID. Reading it moves the chip's pointer.
     * @param length its width in bytes
     */
    public I2cTarget confirmedBy(int register, int length) {
        byte[] witness = new byte[length];
        return confirming(filling -> {
            readMemory(register, 1, witness, 0, length);
            return Blanks.filling(witness, 0, length) != filling;
        });
    }

    /**
     * Does the same with a test of your own.
     *
     * @param alive asks this target, not the one returned, for something that a stuck line cannot give
     */
    public I2cTarget confirmedBy(BooleanSupplier alive) {
        return confirming(filling -> alive.getAsBoolean());
    }

    /**
     * Does the same for a chip that has no witness, though only for zeros: they fail if the reserved address 0x7D
     * answers with zeros too.
     */
    public I2cTarget confirmedByBus() {
        byte[] reply = new byte[1];
        I2cMessage[] probe = {I2cMessage.read(NOBODY, reply)};
        return confirming(filling -> filling != 0 || !bus.answers(probe, timeout) || reply[0] != 0);
    }

    private I2cTarget confirming(IntPredicate test) {
        return new I2cTarget(bus, address, flags, timeout, test);
    }

    private void confirm(byte[] data, int offset, int length) {
        int filling = Blanks.filling(data, offset, length);
        if (filling != Blanks.NOT_BLANK && !genuine.test(filling)) {
            throw Blanks.failure(filling, "SDA");
        }
    }

    /** Reads bytes. */
    public void read(byte[] data, int offset, int length) {
        one[0].set(address, flags | I2cMessage.READ, data, offset, length);
        bus.transfer(one, timeout);
        confirm(data, offset, length);
    }

    /** Writes bytes. */
    public void write(byte[] data, int offset, int length) {
        one[0].set(address, flags, data, offset, length);
        bus.transfer(one, timeout);
    }

    /** Writes the start of {@code command}, then reads after a repeated START, with no STOP between. */
    public void writeRead(byte[] command, int commandLength, byte[] data, int offset, int length) {
        writeRead(command, commandLength, 0, data, offset, length);
    }

    void writeRead(byte[] command, int commandLength, int readFlags, byte[] data, int offset, int length) {
        two[0].set(address, flags, command, 0, commandLength);
        two[1].set(address, flags | I2cMessage.READ | readFlags, data, offset, length);
        bus.transfer(two, timeout);
        confirm(data, offset, length);
    }

    /** Reads from a register or memory address that is {@code width} bytes wide, 1 or 2. */
    public void readMemory(int location, int width, byte[] data, int offset, int length) {
        locate(location, width);
        writeRead(out, width, data, offset, length);
    }

    /** Writes to a register or memory address that is {@code width} bytes wide; address and data are one message. */
    public void writeMemory(int location, int width, byte[] data, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, data.length);
        if (out.length < width + length) {
            out = new byte[width + length];
        }
        locate(location, width);
        System.arraycopy(data, offset, out, width, length);
        write(out, 0, width + length);
    }

    /** Reads an 8-bit register, unsigned. */
    public int readByte(int register) {
        readMemory(register, 1, value, 0, 1);
        return value[0] & 0xFF;
    }

    /** Writes an 8-bit register. */
    public void writeByte(int register, int bits) {
        value[0] = (byte) bits;
        writeMemory(register, 1, value, 0, 1);
    }

    /** Reads a 16-bit register, unsigned; cast to {@code short} for its sign. */
    public int readWord(int register) {
        readMemory(register, 1, value, 0, 2);
        return (value[0] & 0xFF) << 8 | (value[1] & 0xFF);
    }

    /** Writes a 16-bit register. */
    public void writeWord(int register, int bits) {
        value[0] = (byte) (bits >> 8);
        value[1] = (byte) bits;
        writeMemory(register, 1, value, 0, 2);
    }

    /** Returns whether the chip acknowledges a one-byte read, as an EEPROM does once it has finished writing. */
    public boolean isReady() {
        one[0].set(address, flags | I2cMessage.READ, value, 0, 1);
        return bus.answers(one, timeout);
    }

    private void locate(int location, int width) {
        if (width < 1 || width > 2 || location >>> (8 * width) != 0) {
            throw new HardwareException(
                    HardwareException.Kind.INVALID,
                    "location " + location + " does not fit a 1- or 2-byte address of width " + width);
        }
        out[0] = (byte) (location >> 8);
        out[width - 1] = (byte) location;
    }
}
