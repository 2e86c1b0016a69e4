package io.backplane.linux;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Declaration;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocatorTest {
    private static final Setting<List<String>> NAME =
            Setting.text("name", "").optional().list();
    private static final Locator ADAPTERS = new Locator("adapter", "/sys/class/i2c-dev", "i2c-", true, "load i2c-dev");

    private Replica machine;

    @BeforeEach
    void build(@TempDir Path root) {
        machine = new Replica(root);
        adapter("21a0000.i2c/i2c-4/i2c-dev/i2c-4", "main");
        adapter("21a0000.i2c/i2c-4/i2c-10/i2c-dev/i2c-10", "branch");
        adapter("21a4000.i2c/i2c-1/i2c-dev/i2c-1", "main");
    }

    @Test
    void theEntryNearestToTheFirstControllerThatExistsWins() {
        assertThat(find(Map.of("controller", List.of("none.i2c", "21A0000.i2c", "21a4000.i2c"))))
                .isEqualTo("i2c-4");
        assertThat(find(Map.of("controller", "*4000.*2c"))).isEqualTo("i2c-1");
        assertThat(find(Map.of("controller", "21a0000.i2c", "name", "br*"))).isEqualTo("i2c-10");
    }

    @Test
    void aDiscoveryNamesItsControllerUnlessThatMeansAnotherDevice() {
        adapter("usb1/1-1/1-1.2:1.0/i2c-7/i2c-dev/i2c-7", "usb");
        adapter("0000:00:1f.4/i2c-8/i2c-dev/i2c-8", "pci");
        List<Node> all = ADAPTERS.list(machine.host);

        assertThat(all)
                .allSatisfy(node -> assertThat(
                                find(ADAPTERS.discovery("x", node, all).settings()))
                        .isEqualTo(node.name()))
                .map(node -> ADAPTERS.discovery("x", node, all).settings().toString())
                .containsExactly(
                        "{controller=[21a4000.i2c]}",
                        "{controller=[21a0000.i2c]}",
                        "{controller=[1-1.2:1.0]}",
                        "{controller=[0000:00:1f.4]}",
                        "{device=[/dev/i2c-10]}");
    }

    @Test
    void aDeviceOverridesTheOtherKeysAndMayBeALink() throws IOException {
        Files.createSymbolicLink(machine.host.path("/dev/sensors"), Path.of("i2c-1"));
        assertThat(find(Map.of("device", List.of("i2c-9", "/dev/sensors"), "name", "branch")))
                .isEqualTo("i2c-1");
    }

    @Test
    void noneOrSeveralAreErrorsThatListWhatThereIs() {
        fails(Kind.GONE, () -> find(Map.of("name", "other")), "no adapter has name other", "i2c-10 (branch)", "load");
        fails(Kind.GONE, () -> find(Map.of("device", "/dev/i2c-7")), "/dev/i2c-7 does not exist", "i2c-4");
        fails(Kind.INVALID, () -> find(Map.of("name", "main")), "i2c-1 (main), i2c-4 (main)", "controller");
    }

    @Test
    void settingsThatNameNothingAreRefused() {
        assertThatThrownBy(() -> find(Map.of())).hasMessageContaining("device or controller or name");
        assertThatThrownBy(() -> find(Map.of("device", "a\0b"))).isInstanceOf(SettingException.class);
        assertThatThrownBy(() -> find(Map.of("name", " "))).isInstanceOf(SettingException.class);
    }

    private void adapter(String path, String name) {
        machine.device("/sys/class/i2c-dev", path);
        machine.file("/sys/devices/platform/" + path + "/name", name);
    }

    private String find(Map<String, ?> values) {
        Settings settings =
                Declaration.of("", Locator.DEVICE, Locator.CONTROLLER, NAME).parse(values);
        ADAPTERS.check(settings, NAME);
        return ADAPTERS.find(
                        machine.host,
                        settings,
                        Locator.Trait.of(
                                NAME,
                                settings,
                                node -> Attribute.find(node.folder().resolve("name"))))
                .name();
    }
}
