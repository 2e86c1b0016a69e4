package io.backplane.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A connection to the Debian package's holder, whose script describes the requests. Not thread-safe. */
final class HolderLink implements AutoCloseable {
    /** The words after "ok" or "no", and the descriptor that came with them, or -1. */
    record Reply(List<String> words, int fd) {}

    /** The holder is there, and does not answer. */
    static final class Silence extends IOException {
        private static final long serialVersionUID = 1;

        Silence() {
            super("it does not answer");
        }
    }

    static final int SOCK_STREAM = 1;
    static final int SOL_SOCKET = 1;
    static final int SCM_RIGHTS = 1;
    static final int MSG_CMSG_CLOEXEC = 0x40000000;

    /** Members of {@code struct msghdr}, in words from its start. */
    static final int HEADER_IOV = 2;

    static final int HEADER_IOVLEN = 3;
    static final int HEADER_CONTROL = 4;
    static final int HEADER_CONTROLLEN = 5;
    static final int HEADER_WORDS = 7;

    /** Less than the platform allows a call, so that a holder that hangs fails no device. */
    private static final Duration PATIENCE = Duration.ofMillis(1500);

    private static final int WORD = Abi.HOST.word();
    private static final int CONTROL_FD = WORD + 2 * Integer.BYTES;

    private final Libc libc = new Libc();
    private final int socket;
    private final Buffer header = new Buffer(HEADER_WORDS * WORD);
    private final Buffer vector = new Buffer(2 * WORD);
    private final Buffer control = new Buffer(CONTROL_FD + WORD);
    private final Buffer text = new Buffer(4096);

    HolderLink(Path address) throws IOException {
        socket = check(libc.connect(address.toString().getBytes(UTF_8), SOCK_STREAM));
    }

    /** Sends a request, with a descriptor unless that is -1, and waits for the reply. */
    Reply ask(int fd, String... words) throws IOException {
        byte[] request = (String.join("\t", words) + "\n").getBytes(UTF_8);
        text.put(0, request, 0, request.length);
        control.putWord(0, CONTROL_FD + Integer.BYTES);
        control.putInt(WORD, SOL_SOCKET);
        control.putInt(WORD + Integer.BYTES, SCM_RIGHTS);
        control.putInt(CONTROL_FD, fd);
        check(libc.send(socket, describe(request.length, fd < 0 ? 0 : control.size())));
        return reply();
    }

    private Reply reply() throws IOException {
        long end = System.nanoTime() + PATIENCE.toNanos();
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        Buffer waiting = new Buffer(Waiter.POLLFD_SIZE);
        waiting.putInt(0, socket);
        waiting.putShort(Waiter.POLLFD_EVENTS, Waiter.POLLIN);
        int fd = -1;
        while (!line.toString(UTF_8).endsWith("\n")) {
            long left = end - System.nanoTime();
            libc.poll(waiting, 1, (int) Math.max(0, left / 1_000_000));
            int count = libc.receive(socket, describe(text.size(), control.size()), MSG_CMSG_CLOEXEC);
            if (count == -Errno.EAGAIN && left > 0) {
                continue;
            } else if (count <= 0) {
                throw count == -Errno.EAGAIN ? new Silence() : new IOException("it has ended");
            } else if (header.getWord(HEADER_CONTROLLEN * WORD) > 0) {
                fd = control.getInt(CONTROL_FD);
            }
            line.writeBytes(text.getString(0, count).getBytes(UTF_8));
        }
        List<String> words = List.of(line.toString(UTF_8).strip().split("\t", -1));
        return new Reply(words.subList(1, words.size()), fd);
    }

    private Buffer describe(int textLength, int controlLength) {
        vector.putWord(0, text.address());
        vector.putWord(WORD, textLength);
        header.putWord(HEADER_IOV * WORD, vector.address());
        header.putWord(HEADER_IOVLEN * WORD, 1);
        header.putWord(HEADER_CONTROL * WORD, controlLength == 0 ? 0 : control.address());
        header.putWord(HEADER_CONTROLLEN * WORD, controlLength);
        return header;
    }

    private static int check(int result) throws IOException {
        if (result < 0) {
            throw new IOException(Errno.describe(-result));
        }
        return result;
    }

    @Override
    public void close() {
        libc.close(socket);
    }
}
