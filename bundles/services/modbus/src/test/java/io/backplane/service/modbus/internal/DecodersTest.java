package io.backplane.service.modbus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.ModbusBus;
import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A million seeded frames in all, whole and damaged, each arriving in random pieces. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DecodersTest {
    private static final int FRAMES = 250_000;
    private static final int[] FUNCTIONS = {1, 2, 3, 4, 5, 6, 15, 16};

    private enum Harm {
        NONE,
        NOISE_BEFORE,
        BITS_FLIPPED,
        CUT_SHORT,
        ALL_RANDOM
    }

    private static final Harm[] HARMS = Harm.values();

    private final SplittableRandom random = new SplittableRandom(502);
    private final Inbox inbox = new Inbox();
    private final byte[] found = new byte[ModbusBus.MAX_PDU];
    private final Pieces pieces = new Pieces();

    /** Gives out a stream in pieces of random length. */
    private final class Pieces extends InputStream implements SerialPort {
        private ByteBuffer left = ByteBuffer.allocate(0);

        @Override
        public int read(byte[] data, int offset, int length, Duration timeout) {
            int count =
                    Math.min(Math.min(length, left.remaining()), 1 + random.nextInt(random.nextBoolean() ? 4 : 300));
            left.get(data, offset, count);
            return count;
        }

        @Override
        public int read(byte[] data, int offset, int length) {
            return left.hasRemaining() ? read(data, offset, length, Duration.ZERO) : -1;
        }

        @Override
        public int read() {
            return left.hasRemaining() ? left.get() & 0xFF : -1;
        }

        @Override
        public void configure(SerialConfig config) {}

        @Override
        public void write(byte[] data, int offset, int length, Duration timeout) {}
    }

    private byte[] noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private static byte[] join(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }

    private static int bytesOf(int function, int count) {
        return function == 1 || function == 2 || function == 15 ? (count + 7) / 8 : 2 * count;
    }

    private byte[] request() {
        int function = FUNCTIONS[random.nextInt(FUNCTIONS.length)];
        int count = function == 5 ? 0xFF00 : 1 + random.nextInt(random.nextInt(8) == 0 ? 123 : 6);
        byte[] head = ByteBuffer.allocate(5)
                .put((byte) function)
                .putChar((char) random.nextInt(65_000))
                .putChar((char) count)
                .array();
        return function < 15
                ? head
                : join(join(head, new byte[] {(byte) bytesOf(function, count)}), noise(bytesOf(function, count)));
    }

    private byte[] replyTo(byte[] request) {
        if (random.nextInt(10) == 0) {
            return new byte[] {(byte) (request[0] | 0x80), (byte) (1 + random.nextInt(11))};
        }
        int size = bytesOf(request[0], ByteBuffer.wrap(request).getChar(3));
        return request[0] > 4 ? Arrays.copyOf(request, 5) : join(new byte[] {request[0], (byte) size}, noise(size));
    }

    private static byte[] rtu(int address, byte[] pdu) {
        return FakeLine.framed(join(new byte[] {(byte) address}, pdu));
    }

    /** A CRC-16 is bound to show a burst of up to 16 bits. */
    private byte[] harmed(byte[] frame, Harm harm) {
        return switch (harm) {
            case NONE -> frame;
            case NOISE_BEFORE -> join(noise(1 + random.nextInt(5)), frame);
            case CUT_SHORT -> Arrays.copyOf(frame, random.nextInt(frame.length));
            case ALL_RANDOM -> noise(random.nextInt(random.nextInt(50) == 0 ? 1500 : 20));
            case BITS_FLIPPED -> {
                byte[] copy = frame.clone();
                int at = random.nextInt(frame.length - 1);
                copy[at] ^= (byte) (1 + random.nextInt(255));
                copy[at + 1] ^= (byte) random.nextInt(256);
                yield copy;
            }
        };
    }

    private void require(boolean holds, String what, int frame) {
        if (!holds) {
            throw new AssertionError(
                    what + " at frame " + frame + ": " + FakeLine.hex(pieces.left.array(), pieces.left.limit()));
        }
    }

    private void judge(Harm harm, int length, byte[] truth, int frame) {
        boolean whole = harm == Harm.NONE || harm == Harm.NOISE_BEFORE;
        require(
                length == 0 || (whole && Arrays.equals(found, 0, length, truth, 0, truth.length)),
                "a wrong value was accepted",
                frame);
        require(length > 0 || harm != Harm.NONE, "a good frame was missed", frame);
    }

    @Test
    void rtuReplies() {
        ReplyScanner scanner = new ReplyScanner(inbox, (address, function) -> {});
        int afterNoise = 0;
        for (int i = 0; i < FRAMES; i++) {
            byte[] request = request();
            byte[] reply = replyTo(request);
            int address = 1 + random.nextInt(246);
            boolean echo = random.nextInt(4) == 0;
            Harm harm = HARMS[i % HARMS.length];
            byte[] before = join(
                    echo ? rtu(address, request) : new byte[0],
                    random.nextInt(4) == 0 ? rtu(address + 1, replyTo(request())) : new byte[0]);
            pieces.left = ByteBuffer.wrap(join(before, harmed(rtu(address, reply), harm)));
            scanner.expect(address, request, request.length, echo);
            int length = 0;
            for (boolean silent = false; length == 0 && !silent; ) {
                silent = inbox.fill(pieces, Duration.ZERO) == 0;
                length = scanner.scan(silent || random.nextInt(20) == 0, found);
            }
            judge(harm, length, reply, i);
            afterNoise += harm == Harm.NOISE_BEFORE && length > 0 ? 1 : 0;
        }
        assertThat(afterNoise).isGreaterThan(FRAMES / HARMS.length * 99 / 100);
    }

    @Test
    void rtuRequests() {
        RequestScanner scanner = new RequestScanner(inbox, 7);
        for (int i = 0; i < FRAMES; i++) {
            byte[] request = request();
            byte[] other = request();
            Harm harm = HARMS[i % HARMS.length];
            byte[] before = random.nextInt(4) == 0 ? join(rtu(9, other), rtu(9, replyTo(other))) : new byte[0];
            pieces.left = ByteBuffer.wrap(join(before, harmed(rtu(7, request), harm)));
            for (boolean silent = false; !silent; ) {
                silent = inbox.fill(pieces, Duration.ZERO) == 0;
                scanner.scan(silent);
            }
            require(inbox.start == inbox.end, "bytes outlasted the silence", i);
            int length = scanner.take();
            System.arraycopy(scanner.request(), 0, found, 0, length);
            judge(harm, length, request, i);
        }
    }

    /** TCP damages nothing, so a frame is what its header says; a stream that is none must end in an exception. */
    @Test
    void tcpFrames() {
        for (int i = 0; i < FRAMES; i += 10) {
            List<byte[]> frames = new ArrayList<>();
            byte[] stream = new byte[0];
            for (int n = 0; n < 10; n++) {
                byte[] pdu = noise(1 + random.nextInt(random.nextInt(8) == 0 ? 253 : 12));
                frames.add(pdu);
                stream = join(
                        stream,
                        join(
                                ByteBuffer.allocate(7)
                                        .putChar((char) n)
                                        .putInt(pdu.length + 1)
                                        .put((byte) 1)
                                        .array(),
                                pdu));
            }
            int lastSize = frames.get(9).length + 7;
            int fault = random.nextInt(4);
            switch (fault) {
                case 1 -> stream = Arrays.copyOf(stream, stream.length - 1 - random.nextInt(lastSize));
                case 2 -> stream[stream.length - lastSize + 2 + random.nextInt(3)] = (byte) (1 + random.nextInt(255));
                case 3 -> stream[stream.length - lastSize + 5] = (byte) (random.nextInt(3) - 1);
                default -> {}
            }
            pieces.left = ByteBuffer.wrap(stream);
            TcpFrames in = new TcpFrames(pieces);
            int taken = 0;
            try {
                while (true) {
                    if (in.next()) {
                        byte[] pdu = frames.get(taken);
                        require(
                                in.transaction() == taken++
                                        && Arrays.equals(found, 0, in.pdu(found), pdu, 0, pdu.length),
                                "a wrong frame was accepted",
                                i);
                    }
                }
            } catch (IOException e) {
                require(
                        taken == (fault == 0 ? 10 : 9) && e instanceof ProtocolException == (fault > 1),
                        "the stream ended wrongly",
                        i);
            }
        }
    }

    @Test
    void requestsToTheResponder() {
        char[] stored = new char[0x10000];
        AtomicInteger reached = new AtomicInteger();
        Responder responder = new Responder(new Responder.Store() {
            @Override
            public int read(Area area, int start, int count, char[] words) {
                reached.incrementAndGet();
                System.arraycopy(stored, start, words, 0, count);
                return 0;
            }

            @Override
            public int write(Area area, int start, int count, char[] words) {
                reached.incrementAndGet();
                System.arraycopy(words, 0, stored, start, count);
                return 0;
            }
        });
        byte[] pdu = new byte[ModbusBus.MAX_PDU];
        for (int i = 0; i < FRAMES; i++) {
            Harm harm = HARMS[i % HARMS.length];
            byte[] request = harmed(request(), harm);
            int length = Math.max(1, Math.min(request.length, pdu.length));
            System.arraycopy(request, 0, pdu, 0, Math.min(request.length, length));
            pieces.left = ByteBuffer.wrap(request);
            reached.set(0);
            int count = responder.respond(pdu, length, found);
            boolean refused = found[0] < 0;
            require(
                    refused ? count == 2 && reached.get() == 0 : Pdu.answers(pdu, found, 0, count),
                    "the reply is wrong",
                    i);
            require(refused ? harm != Harm.NONE : harm != Harm.CUT_SHORT, "the request was misjudged", i);
            if (harm == Harm.NONE && request[0] == 16) {
                ByteBuffer sent = ByteBuffer.wrap(request);
                require(
                        stored[sent.getChar(1) + sent.getChar(3) - 1] == sent.getChar(length - 2),
                        "a wrong value was stored",
                        i);
            }
        }
    }
}
