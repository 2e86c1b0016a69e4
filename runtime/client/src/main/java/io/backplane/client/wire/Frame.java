package io.backplane.client.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * One message between the client and the console. The client sends {@link Type#START} and from then on only answers.
 *
 * @param stream the file that it concerns: {@link #STDIN}, or a number that the console chose when opening it
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are never compared, and a copy of each payload would be waste.
public record Frame(Type type, int stream, byte[] payload) {
    /** The protocol's version. A console can be upgraded under an older client, so it must serve all earlier ones. */
    public static final int VERSION = 1;

    /** The stream number of standard input. */
    public static final int STDIN = 0;

    /** The most bytes of a file or of output in one frame. */
    public static final int CHUNK = 32 * 1024;

    /** The largest payload, which bounds a command line. */
    public static final int MAX_PAYLOAD = 1 << 20;

    /** What a frame means. The codes are on the wire. */
    public enum Type {
        /** The working folder and the arguments, each ended by a NUL. The stream is the version. */
        START('S'),
        /** Bytes for standard output. */
        OUT('o'),
        /** Bytes for standard error. */
        ERR('e'),
        /** The end of the command. The stream is the exit status. */
        EXIT('x'),
        /** Opens the file named in the payload for reading. */
        OPEN('p'),
        /** Creates or replaces the file named in the payload. */
        CREATE('n'),
        /** Asks for the next bytes. An empty answer is the end of the file. */
        READ('r'),
        WRITE('w'),
        CLOSE('c'),
        /** A request succeeded. */
        DONE('D'),
        /** A request failed, for the reason in the payload. */
        FAILED('F');

        final byte code;

        Type(char code) {
            this.code = (byte) code;
        }
    }

    /** Returns a frame that carries text. */
    public static Frame of(Type type, int stream, String text) {
        return new Frame(type, stream, text.getBytes(UTF_8));
    }

    /** Returns the payload as text. */
    public String text() {
        return new String(payload, UTF_8);
    }
}
