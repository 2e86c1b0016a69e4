package io.backplane.embed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** A framework's working files. They are needed before the home folder is locked, so they are temporary. */
record Storage(Path folder) {
    private static final String PREFIX = "backplane-embedded-";
    private static final Pattern NAME = Pattern.compile(PREFIX + "([0-9]{1,9})-.*");

    /** Makes a folder, and removes those of this user's dead processes, which a run of crashes would pile up. */
    static Storage make() throws IOException {
        Path folder = Files.createTempDirectory(PREFIX + ProcessHandle.current().pid() + "-");
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(folder.resolveSibling(""), PREFIX + "*")) {
            for (Path sibling : siblings) {
                Matcher name = NAME.matcher(String.valueOf(sibling.getFileName()));
                if (name.matches()
                        && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()
                        && Files.getOwner(sibling, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(folder))) {
                    new Storage(sibling).delete();
                }
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(Storage.class).debug("Old working files are left", e);
        }
        return new Storage(folder);
    }

    void delete() {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException | UncheckedIOException e) {
            LoggerFactory.getLogger(Storage.class).debug("{} is left", folder, e);
        }
    }
}
