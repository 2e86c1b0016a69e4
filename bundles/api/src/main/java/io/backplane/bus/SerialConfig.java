package io.backplane.bus;

/**
 * The framing of a serial port.
 *
 * @param baud any rate; one that the hardware cannot come within 2 % of is refused
 * @param dataBits 5 to 8
 * @param stopBits 1 or 2
 */
public record SerialConfig(int baud, int dataBits, Parity parity, int stopBits, Flow flow) {
    /** The parity bit. */
    public enum Parity {
        NONE,
        EVEN,
        ODD
    }

    /** What the RTS and CTS lines do. */
    public enum Flow {
        NONE,
        RTS_CTS,
        /** RTS switches a half-duplex transceiver to sending. */
        RS485
    }

    public SerialConfig {
        if (baud <= 0 || dataBits < 5 || dataBits > 8 || stopBits < 1 || stopBits > 2) {
            throw new IllegalArgumentException(
                    "a serial port needs a positive rate, 5 to 8 data bits and 1 or 2 stop bits, not " + baud + ", "
                            + dataBits + " and " + stopBits);
        }
    }

    /** Returns eight data bits, no parity, one stop bit and no flow control at a rate. */
    public static SerialConfig of(int baud) {
        return new SerialConfig(baud, 8, Parity.NONE, 1, Flow.NONE);
    }
}
