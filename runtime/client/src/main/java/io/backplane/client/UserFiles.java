package io.backplane.client;

import io.backplane.client.wire.Frame;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Opens, reads and writes files for a command, in the user's process and so with the user's rights. */
final class UserFiles implements AutoCloseable {
    private final Path folder;
    private final Map<Integer, ByteChannel> open = new HashMap<>();

    UserFiles(Path folder) {
        this.folder = folder;
    }

    Frame answer(Frame request) {
        try {
            return new Frame(Frame.Type.DONE, request.stream(), perform(request));
        } catch (IOException | InvalidPathException e) {
            return Frame.of(Frame.Type.FAILED, request.stream(), reason(e));
        }
    }

    private byte[] perform(Frame request) throws IOException {
        switch (request.type()) {
            case OPEN -> {
                Path file = folder.resolve(request.text());
                if (Files.isDirectory(file)) {
                    throw new IOException("it is a folder");
                }
                open.put(request.stream(), Files.newByteChannel(file));
            }
            case CREATE -> open.put(request.stream(), create(folder.resolve(request.text())));
            case READ -> {
                ByteBuffer bytes = ByteBuffer.allocate(Frame.CHUNK);
                file(request).read(bytes);
                return Arrays.copyOf(bytes.array(), bytes.position());
            }
            case WRITE -> {
                ByteBuffer bytes = ByteBuffer.wrap(request.payload());
                while (bytes.hasRemaining()) {
                    file(request).write(bytes);
                }
            }
            case CLOSE -> {
                file(request).close();
                open.remove(request.stream());
            }
            default -> throw new ProtocolException("the client does not know this request");
        }
        return new byte[0];
    }

    private static ByteChannel create(Path file) throws IOException {
        Path parent = file.getParent();
        if (parent != null && Files.notExists(parent)) {
            Files.createDirectories(parent);
        }
        // A private key is never readable by others, not even for a moment.
        String mode = file.toString().endsWith(".key") ? "rw-------" : "rw-rw-rw-";
        return Files.newByteChannel(
                file,
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode)));
    }

    private ByteChannel file(Frame request) throws IOException {
        ByteChannel file = open.get(request.stream());
        if (file == null) {
            throw new IOException("it is not open");
        }
        return file;
    }

    /** The JDK's commonest exceptions carry only the file's name. */
    static String reason(Exception e) {
        if (e instanceof NoSuchFileException) {
            return "no such file";
        } else if (e instanceof AccessDeniedException) {
            return "permission denied";
        } else if (e instanceof FileSystemException failure && failure.getReason() != null) {
            return failure.getReason().toLowerCase(Locale.ROOT);
        }
        return String.valueOf(e.getMessage());
    }

    @Override
    public void close() throws IOException {
        for (ByteChannel file : open.values()) {
            file.close();
        }
    }
}
