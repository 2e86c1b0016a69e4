package io.backplane.service.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two bearer tokens. Their files are read at each use, so replacing or deleting one revokes it at once. */
final class Tokens {
    private static final Pattern FORM = Pattern.compile("[\\x21-\\x7E]{16,256}");

    /** What a token allows. READ comes first, so that two equal files grant the lesser right. */
    enum Access {
        READ("web-read.token"),
        WRITE("web.token");

        private final String file;

        Access(String file) {
            this.file = file;
        }
    }

    private final Path home;

    Tokens(Path home) {
        this.home = home;
    }

    /** Makes whichever token is missing, and checks both. */
    void create() throws IOException {
        for (Access access : Access.values()) {
            token(access);
        }
    }

    /** Returns a token, making it if it is missing or was left empty by a power cut. */
    synchronized String token(Access access) throws IOException {
        Path file = home.resolve(access.file);
        String token = stored(access);
        if (token.isEmpty()) {
            byte[] random = new byte[24];
            new SecureRandom().nextBytes(random);
            token = HexFormat.of().formatHex(random);
            // A temporary file is made readable only by its owner.
            Path draft = Files.createTempFile(home, access.file, ".tmp");
            try {
                Files.writeString(draft, token + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        }
        if (!FORM.matcher(token).matches()) {
            throw new IOException(
                    file + " must hold 16 to 256 ASCII characters with no space; delete it to get a new token");
        }
        return token;
    }

    /** Returns what an {@code Authorization} header allows, if anything. */
    Optional<Access> check(@Nullable String header) throws IOException {
        if (header == null || !header.regionMatches(true, 0, "Bearer ", 0, 7)) {
            return Optional.empty();
        }
        byte[] offered = header.substring(7).strip().getBytes(UTF_8);
        for (Access access : Access.values()) {
            String token = stored(access);
            if (FORM.matcher(token).matches() && MessageDigest.isEqual(offered, token.getBytes(UTF_8))) {
                return Optional.of(access);
            }
        }
        return Optional.empty();
    }

    private String stored(Access access) throws IOException {
        Path file = home.resolve(access.file);
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(1024), UTF_8).replace("\uFEFF", "").strip();
        } catch (NoSuchFileException e) {
            return "";
        } catch (AccessDeniedException e) {
            throw new IOException("the platform's user may not read " + access.file + " in the home folder", e);
        }
    }
}
