package io.backplane.service.console.internal;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The message syntax of i2ctransfer(8). As there, a number is decimal, hexadecimal after 0x, or octal after 0. */
final class I2cSyntax {
    static final int FIRST = 0x08;
    static final int LAST = 0x77;
    private static final int SMBUS_BLOCK = 32;
    private static final String NUMBER = "(0x[0-9a-f]{1,6}|0[0-7]{0,7}|[1-9][0-9]{0,7})";
    private static final Pattern MESSAGE = Pattern.compile("([rw])(?:\\?|" + NUMBER + ")(?:@" + NUMBER + ")?");
    private static final Pattern DATA = Pattern.compile(NUMBER + "([-+=p]?)");

    private I2cSyntax() {}

    /**
     * Returns the messages, each with {@code flags} added.
     *
     * @param reserved whether addresses outside 0x08 to 0x77 are meant
     */
    static I2cMessage[] parse(List<String> words, int flags, boolean reserved) {
        List<I2cMessage> messages = new ArrayList<>();
        Iterator<String> rest =
                words.stream().map(word -> word.toLowerCase(Locale.ROOT)).iterator();
        int address = -1;
        while (rest.hasNext()) {
            String word = rest.next();
            Matcher message = MESSAGE.matcher(word);
            if (!message.matches() || word.startsWith("w?")) {
                throw new IllegalArgumentException("'" + word + "' is not a message such as w1@0x48 or r2"
                        + (DATA.matcher(word).matches() && address >= 0
                                ? "; it is more data than the last message's length"
                                : ""));
            } else if (messages.size() == I2cBus.MAX_MESSAGES) {
                throw new IllegalArgumentException("A transaction has at most " + I2cBus.MAX_MESSAGES + " messages");
            } else if (message.group(3) != null) {
                address = checked(Integer.decode(message.group(3)), flags, reserved);
            } else if (address < 0) {
                throw new IllegalArgumentException("The first message needs an address, as in " + word + "@0x48");
            }
            if (message.group(2) == null) {
                int block = flags | I2cMessage.READ | I2cMessage.RECEIVE_LENGTH;
                messages.add(new I2cMessage().set(address, block, new byte[1 + SMBUS_BLOCK], 0, 1));
                continue;
            }
            int length = Integer.decode(message.group(2));
            if (length > I2cBus.MAX_LENGTH) {
                throw new IllegalArgumentException(
                        "A message has at most " + I2cBus.MAX_LENGTH + " bytes, not " + length);
            }
            boolean read = word.startsWith("r");
            byte[] data = read ? new byte[length] : data(word, length, rest);
            messages.add(new I2cMessage().set(address, flags | (read ? I2cMessage.READ : 0), data, 0, length));
        }
        return messages.toArray(I2cMessage[]::new);
    }

    private static int checked(int address, int flags, boolean reserved) {
        boolean tenBit = (flags & I2cMessage.TEN_BIT) != 0;
        if (tenBit ? address <= 0x3FF : reserved ? address <= 0x7F : address >= FIRST && address <= LAST) {
            return address;
        } else if (address < FIRST) {
            throw new IllegalArgumentException(String.format("0x%02X is reserved; add -a if you mean it", address));
        } else if (!tenBit && address <= 0xFF) {
            throw new IllegalArgumentException(
                    String.format("0x%02X looks like an 8-bit address; write 0x%02X", address, address >> 1));
        }
        throw new IllegalArgumentException(String.format("0x%X is not a %d-bit address", address, tenBit ? 10 : 7));
    }

    private static byte[] data(String message, int length, Iterator<String> rest) {
        byte[] data = new byte[length];
        for (int count = 0; count < length; ) {
            String word = rest.hasNext() ? rest.next() : "";
            Matcher datum = DATA.matcher(word);
            if (word.isEmpty() || MESSAGE.matcher(word).matches()) {
                throw new IllegalArgumentException(
                        message + " needs " + Words.count(length, "byte") + ", but has " + count);
            } else if (!datum.matches() || Integer.decode(datum.group(1)) > 0xFF) {
                throw new IllegalArgumentException("'" + word + "' is not a byte; write it like 0x1f or 31");
            }
            int value = Integer.decode(datum.group(1));
            do {
                data[count++] = (byte) value;
                value = next(value, datum.group(2)) & 0xFF;
            } while (count < length && !datum.group(2).isEmpty());
        }
        return data;
    }

    private static int next(int value, String fill) {
        int scrambled = ((value ^ 27) + 13) & 0xFF;
        return switch (fill) {
            case "+" -> value + 1;
            case "-" -> value - 1;
            case "p" -> scrambled << 1 | scrambled >> 7;
            default -> value;
        };
    }
}
