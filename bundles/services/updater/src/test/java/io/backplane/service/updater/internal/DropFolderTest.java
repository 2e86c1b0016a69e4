package io.backplane.service.updater.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.KeyPair;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DropFolderTest {
    private Site site;
    private Path folder;
    private DropFolder drop;

    @BeforeEach
    void setUp(@TempDir Path temp) throws IOException {
        site = new Site(temp);
        folder = Files.createDirectory(temp.resolve("stick"));
        restart();
    }

    private void restart() throws IOException {
        site.boot();
        drop = new DropFolder(folder, site.installer, Keyring.of(site.store()), Site.options());
    }

    private List<String> settle() {
        for (int i = 0; i < 3; i++) {
            drop.poll();
        }
        return site.installer.history().stream()
                .map(outcome -> outcome.source() + " " + outcome.result())
                .toList();
    }

    @Test
    void ignoresAFileUntilItIsWhole() throws Exception {
        byte[] content = site.driver("2.0.0");
        for (int length : new int[] {0, 30, content.length - 1}) {
            Files.write(folder.resolve("a.bpk"), Arrays.copyOf(content, length));
            assertThat(settle()).isEmpty();
        }
        Files.write(
                folder.resolve("a.bpk"), Arrays.copyOf(Arrays.copyOf(content, content.length - 50), content.length));
        Files.setLastModifiedTime(folder.resolve("a.bpk"), FileTime.fromMillis(0));
        assertThat(settle()).as("space reserved, not yet filled").isEmpty();

        Files.write(folder.resolve("a.bpk"), content);
        assertThat(settle()).containsExactly("drop folder: a.bpk COMMITTED");
    }

    @Test
    void takesPackagesInOrderAndNeverTwice() throws Exception {
        Files.write(folder.resolve("1.BPK"), site.driver("2.0.0"));
        Files.write(folder.resolve("2.bpk"), site.driver("3.0.0"));
        Files.write(folder.resolve("3.bpk.part"), site.driver("4.0.0"));
        site.platform.onApply = () -> site.platform.applyFault = "it does not open";
        assertThat(settle()).containsExactly("drop folder: 1.BPK COMMITTED", "drop folder: 2.bpk ROLLED_BACK");

        restart();
        assertThat(settle()).hasSize(2);
    }

    @Test
    void looksAgainOnceTheKeyIsTrusted() throws Exception {
        KeyPair key = Site.key();
        Keyring keyring = Keyring.of(site.store());
        Files.setLastModifiedTime(keyring.folder(), FileTime.fromMillis(0));
        Files.write(folder.resolve("a.bpk"), site.pack(key, List.of(), List.of("other")));
        assertThat(settle()).isEmpty();
        keyring.add("new", key.getPublic());
        assertThat(settle()).containsExactly("drop folder: a.bpk COMMITTED");
    }
}
