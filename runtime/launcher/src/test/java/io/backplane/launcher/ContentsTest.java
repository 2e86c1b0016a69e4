package io.backplane.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContentsTest {
    private static final String DRIVER = """
            <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.3.0" name="a.Chip">
              <property name="backplane.names" type="String">Chip-A
            chip-b</property>
              <service><provide interface="io.backplane.driver.Driver"/></service>
            </scr:component>
            """;

    @TempDir
    Path folder;

    private Set<String> of(String description, String header, String value) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes().putValue("Bundle-SymbolicName", "com.example.chip;singleton:=true");
        manifest.getMainAttributes().putValue("Service-Component", "OSGI-INF/a.xml");
        manifest.getMainAttributes().putValue(header, value);
        Path file = folder.resolve("chip.jar");
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest)) {
            jar.putNextEntry(new JarEntry("OSGI-INF/a.xml"));
            jar.write(description.getBytes(UTF_8));
        }
        return Contents.of(file);
    }

    @Test
    void aPlainDriverCanWait() throws IOException {
        assertThat(of(DRIVER, "Provide-Capability", "osgi.service;objectClass:List<String>=\"a,b\",osgi.service;c=d"))
                .containsExactlyInAnyOrder("bundle:com.example.chip", "driver:chip-a", "driver:chip-b");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Bundle-Activator|a.Start",
                "Export-Package|a",
                "Backplane-Boards|a.yaml",
                "Provide-Capability|osgi.service;a=b,osgi.extender;c=d",
                "Service-Component|OSGI-INF/*.xml",
                "Import-Package|io.backplane.driver,org.osgi.framework",
                "Require-Capability|osgi.service;filter:=\"(objectClass=io.backplane.driver.Driver)\""
            })
    void aBundleThatMayDoMoreCannot(String header, String value) throws IOException {
        assertThat(of(DRIVER, header, value)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "name=\"a.Chip\"|name=\"a.Chip\" immediate=\"true\"",
                "name=\"a.Chip\"|name=\"a.Chip\" immediate='true'",
                "name=\"a.Chip\"|name=\"a.Chip\" immediate = \"1\"",
                "</service>|<provide interface=\"java.lang.Runnable\"/></service>",
                "</service>|<provide interface='java.lang.Runnable'/></service>",
                "backplane.names|other",
                "</scr:component>|</scr:component><scr:component name=\"b\"/>"
            })
    void norCanAComponentThatMayDoMore(String part, String replacement) throws IOException {
        assertThat(of(DRIVER.replace(part, replacement), "Other", "none")).isEmpty();
    }
}
