package io.backplane.service.uplink;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleContext;

class AddressesTest {
    private static Path wiringFolder(Map<String, String> properties) {
        return Addresses.wiringFolder((BundleContext) Proxy.newProxyInstance(
                BundleContext.class.getClassLoader(),
                new Class<?>[] {BundleContext.class},
                (context, method, args) -> properties.get((String) args[0])));
    }

    @Test
    void relativePathsStartBesideTheWiringUnlessTheLauncherNamesAFolder() {
        assertThat(wiringFolder(Map.of("backplane.wiring", "/etc/unit/w.yaml"))).isEqualTo(Path.of("/etc/unit"));
        assertThat(wiringFolder(Map.of("backplane.wiring", "/store/1f", "backplane.wiring.folder", "/etc/unit")))
                .isEqualTo(Path.of("/etc/unit"));
        assertThat(wiringFolder(Map.of())).isEqualTo(Path.of("").toAbsolutePath());
    }
}
