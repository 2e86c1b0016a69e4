package io.backplane.service.trace.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.trace.Transfer;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/**
 * Writes pcapng, with an interface for each port and a packet for each message. Unlike the older pcap layout, it has
 * room for port names, several link types, comments and drop counts.
 */
final class PcapExport implements Export {
    private static final int SECTION_BLOCK = 0x0A0D0D0A;
    private static final int INTERFACE_BLOCK = 1;
    private static final int PACKET_BLOCK = 6;
    private static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;

    private static final int COMMENT = 1;
    private static final int INTERFACE_NAME = 2;
    private static final int PACKET_FLAGS = 2;
    private static final int DROP_COUNT = 4;
    private static final int INBOUND = 1;
    private static final int OUTBOUND = 2;

    private static final int LINKTYPE_I2C_LINUX = 209;
    private static final int LINKTYPE_WIRESHARK_UPPER_PDU = 252;
    /** No link type exists for the other ports. This header names Wireshark's plain "data" dissector (tag 12). */
    private static final byte[] AS_DATA = {0, 12, 0, 4, 'd', 'a', 't', 'a', 0, 0, 0, 0};

    /** Names the dissector "mbtcp", and says that the ports which follow are TCP's (tag 24). */
    private static final byte[] AS_MODBUS = {0, 12, 0, 8, 'm', 'b', 't', 'c', 'p', 0, 0, 0, 0, 24, 0, 4, 0, 0, 0, 2};

    private static final int SOURCE_PORT = 25;
    private static final int DESTINATION_PORT = 26;
    private static final int MODBUS_PORT = 502;
    private static final int CLIENT_PORT = 49_152;
    private static final int MAX_TEXT = 1024;

    private final DataOutputStream out;
    private final Map<String, Integer> interfaces = new HashMap<>();
    private int transfers;

    PcapExport(OutputStream out) throws IOException {
        this.out = new DataOutputStream(out);
        block(
                SECTION_BLOCK,
                ByteBuffer.allocate(16)
                        .putInt(BYTE_ORDER_MAGIC)
                        .putShort((short) 1)
                        .putShort((short) 0)
                        .putLong(-1));
        out.flush();
    }

    @Override
    public void write(Transfer transfer, long lost) throws IOException {
        int id = declare(transfer);
        if (transfer.kind() == Transfer.Kind.OUTPUT) {
            String hex = HexFormat.of().formatHex(transfer.summary().getBytes(UTF_8));
            packet(id, transfer, AS_DATA, new Transfer.Message(0, 0, hex.length() / 2, hex), lost);
        }
        long dropped = lost;
        transfers++;
        for (Transfer.Message message : transfer.messages()) {
            packet(
                    id,
                    transfer,
                    transfer.kind() == Transfer.Kind.I2C
                            ? i2cHeader(id, message)
                            : transfer.kind() == Transfer.Kind.MODBUS ? modbusHeader(message) : AS_DATA,
                    message,
                    dropped);
            dropped = 0;
        }
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private int declare(Transfer transfer) throws IOException {
        Integer known = interfaces.get(transfer.port());
        if (known != null) {
            return known;
        }
        int link = transfer.kind() == Transfer.Kind.I2C ? LINKTYPE_I2C_LINUX : LINKTYPE_WIRESHARK_UPPER_PDU;
        ByteBuffer body = ByteBuffer.allocate(4 * MAX_TEXT)
                .putShort((short) link)
                .putShort((short) 0)
                .putInt(0);
        option(body, INTERFACE_NAME, text(transfer.port()));
        block(INTERFACE_BLOCK, body.putInt(0));
        int id = interfaces.size();
        interfaces.put(transfer.port(), id);
        return id;
    }

    /** The bus number, the flags of Linux's i2c_msg, then the address as it is on the wire. */
    private static byte[] i2cHeader(int id, Transfer.Message message) {
        byte[] address = Wire.address(message);
        return ByteBuffer.allocate(5 + address.length)
                .put((byte) (id & 0x7F))
                .putInt(message.flags() & 0xFFFF)
                .put(address)
                .array();
    }

    /** Dresses a message of either transport as Modbus/TCP, whose dissector tells requests from replies by the ports. */
    private byte[] modbusHeader(Transfer.Message message) {
        return ByteBuffer.allocate(AS_MODBUS.length + 27)
                .put(AS_MODBUS)
                .putInt(SOURCE_PORT << 16 | 4)
                .putInt(message.isRead() ? MODBUS_PORT : CLIENT_PORT)
                .putInt(DESTINATION_PORT << 16 | 4)
                .putInt(message.isRead() ? CLIENT_PORT : MODBUS_PORT)
                .putInt(0)
                .putShort((short) transfers)
                .putShort((short) 0)
                .putShort((short) (message.length() + 1))
                .put((byte) message.address())
                .array();
    }

    private void packet(int id, Transfer transfer, byte[] header, Transfer.Message message, long lost)
            throws IOException {
        byte[] data = message.data();
        ByteBuffer body = ByteBuffer.allocate(header.length + data.length + 4 * MAX_TEXT)
                .putInt(id)
                .putLong(java.time.temporal.ChronoUnit.MICROS.between(Instant.EPOCH, transfer.time()))
                .putInt(header.length + data.length)
                .putInt(header.length + message.length())
                .put(header)
                .put(data);
        pad(body);
        option(
                body,
                COMMENT,
                text(transfer.caller().map(device -> device + ": ").orElse("")
                        + transfer.result()
                        + transfer.failure()
                                .map(failure -> " (" + failure.message() + ")")
                                .orElse("")
                        + ", " + transfer.duration().toNanos() / 1000 + " us"
                        + transfer.origin()
                                .map(origin -> ", written by " + origin.bundle())
                                .orElse("")));
        option(
                body,
                PACKET_FLAGS,
                ByteBuffer.allocate(4)
                        .putInt(message.isRead() ? INBOUND : OUTBOUND)
                        .array());
        if (lost > 0) {
            option(body, DROP_COUNT, ByteBuffer.allocate(8).putLong(lost).array());
        }
        block(PACKET_BLOCK, body.putInt(0));
    }

    private void block(int type, ByteBuffer body) throws IOException {
        out.writeInt(type);
        out.writeInt(body.position() + 12);
        out.write(body.array(), body.arrayOffset(), body.position());
        out.writeInt(body.position() + 12);
    }

    private static byte[] text(String text) {
        return text.substring(0, Math.min(text.length(), MAX_TEXT)).getBytes(UTF_8);
    }

    private static void option(ByteBuffer body, int code, byte[] value) {
        pad(body.putShort((short) code).putShort((short) value.length).put(value));
    }

    private static void pad(ByteBuffer body) {
        body.position((body.position() + 3) & ~3);
    }
}
