package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Maven;
import io.backplane.itests.support.Result;
import io.backplane.itests.support.RunningProcess;
import io.backplane.itests.support.Signer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bundles that need a library of others, with only the distribution's archive, unpacked outside the checkout. */
@Tag("system")
class LibrariesIT {
    private static final String[] WAYS_OUT = {"embed the library", "pack the library's own bundle"};
    private static final String PURL = "pkg:maven/commons-codec/commons-codec@1.20.0";

    @TempDir
    Path folder;

    private Path installation;

    @BeforeEach
    void unpack() throws IOException {
        installation = Files.createDirectory(folder.resolve("installation"));
        try (Stream<Path> files = Files.list(Backplane.distribution().getParent())) {
            Path archive = files.filter(file -> file.toString().endsWith(".tar.gz"))
                    .findFirst()
                    .orElseThrow();
            RunningProcess.tool(folder, "tar", "xzf", archive.toString(), "--strip-components=1", "-C", "installation");
        }
    }

    @Test
    void aSerialDriverWithALibraryGoesFromNewToAReadingEitherWay() throws IOException {
        try (Backplane unit = Backplane.in(folder).installation(installation)) {
            unit.ok("new", "driver", "meter", "--bus", "serial");
            Path project = folder.resolve("meter");
            Path pom = project.resolve("pom.xml");
            edit(pom, "  </dependencies>", manual("<dependency>") + "  </dependencies>");
            edit(
                    project.resolve("src/main/java/com/example/meter/MeterDriver.java"),
                    "(frame[1] << 8 | (frame[2] & 0xFF))",
                    "(short) Integer.parseInt(org.apache.commons.codec.binary.Hex.encodeHexString(frame), 2, 6, 16)");
            assertThat(Maven.run(project, "package"))
                    .contains("Tests run: 4, Failures: 0")
                    .doesNotContain("[WARNING]", Backplane.project() + "/");
            Files.move(project.resolve("target/meter.jar"), folder.resolve("bare.jar"));

            unit.start("--simulate");
            Signer.generate(unit, "dev").trusted();
            String needs = "needs the package org.apache.commons.codec.binary";
            assertThat(pack(unit, "bare.jar").err())
                    .contains("Warning: bare.jar " + needs)
                    .contains(WAYS_OUT);
            assertThat(install(unit).exited(1).err())
                    .contains(needs + " (1.20.0 or later, below 2.0.0)")
                    .contains(WAYS_OUT)
                    .doesNotContain("osgi.wiring");

            edit(pom, "-noextraheaders", manual("-includeresource") + "-noextraheaders");
            Maven.run(project, "package");
            assertThat(pack(unit, "meter/target/meter.jar", "meter/wiring.yaml").err())
                    .isEmpty();
            install(unit).succeeded();
            unit.ok("sim", "set", "probe.temperature", "-23.5");
            assertThat(unit.read("probe.temperature")).isEqualTo(-23.5);
            Sbom driver = Sbom.valid(unit.ok("sbom")).component("meter");
            assertThat(driver.text("purl")).isEqualTo("pkg:maven/com.example/meter@1.0.0");
            assertThat(driver.component("commons-codec").text("purl")).isEqualTo(PURL);
            assertThat(unit.ok("sbom", "--notices")).contains("Apache Commons Codec");
            unit.stop();
            unit.start("--simulate").ok("sim", "set", "probe.temperature", "12.5");
            assertThat(unit.read("probe.temperature")).isEqualTo(12.5);

            Path library = Maven.repository().resolve("commons-codec/commons-codec/1.20.0/commons-codec-1.20.0.jar");
            assertThat(pack(unit, "bare.jar", library.toString()).err()).isEmpty();
            install(unit).succeeded();
            unit.ok("sim", "set", "probe.temperature", "31.5");
            assertThat(unit.read("probe.temperature")).isEqualTo(31.5);
            Sbom release = Sbom.valid(unit.ok("sbom"));
            assertThat(release.component("meter").components()).isEmpty();
            assertThat(release.component("commons-codec").text("purl")).isEqualTo(PURL);
            assertThat(release.component("commons-codec").sha256())
                    .isEqualTo(driver.component("commons-codec").sha256());
        }
    }

    @Test
    void aStartNamesWhatIsMissing() {
        Path jar = BundleCopy.shipped(installation, "backplane-driver-lm75");
        BundleCopy.of(jar)
                .header(
                        "Import-Package",
                        "com.example.absent;version=\"(1.2,1.4]\",com.example.spare;resolution:=optional,"
                                + "io.backplane.driver;version=99")
                .header("Require-Bundle", "com.example.other")
                .header("Require-Capability", "osgi.ee;filter:=\"(&(osgi.ee=JavaSE)(version=99))\"")
                .writeTo(jar);
        try (Backplane unit = Backplane.in(folder).installation(installation)) {
            String wiring = Backplane.example("emulated-board.yaml").toString();
            assertThat(unit.run("run", "--simulate", "--wiring", wiring)
                            .exited(1)
                            .err())
                    .contains(
                            "the bundle of tmp105 does not start",
                            "the package com.example.absent (above 1.2.0, at most 1.4.0)",
                            "the package io.backplane.driver (99.0.0 or later)",
                            "the bundle com.example.other,",
                            "the Java runtime JavaSE (99)",
                            "upgrade the unit")
                    .contains(WAYS_OUT)
                    .doesNotContain("com.example.spare", "osgi.wiring");
        }
    }

    @Test
    void packHasNoWarningForWhatBackplaneProvides() throws IOException {
        try (Backplane unit = Backplane.in(folder).installation(installation);
                Stream<Path> shipped = Files.list(installation.resolve("bundles"))) {
            Signer.generate(unit, "dev");
            assertThat(pack(unit, shipped.map(Path::toString).toArray(String[]::new))
                            .err())
                    .isEmpty();
            BundleCopy.empty("com.example.modest")
                    .header("Import-Package", "java.util,org.slf4j,picocli,com.example.spare;resolution:=\"optional\"")
                    .writeTo(folder.resolve("modest.jar"));
            assertThat(pack(unit, "modest.jar").err()).isEmpty();
        }
    }

    private static Result pack(Backplane unit, String... files) {
        return unit.run(Stream.concat(Stream.of("pack", "--key", "dev.key", "-o", "x.bpk"), Stream.of(files))
                        .toArray(String[]::new))
                .succeeded();
    }

    private static Result install(Backplane unit) {
        return unit.run("install", "x.bpk", "--probation", "0s");
    }

    /** Returns the manual's block of code that starts so. */
    private String manual(String start) throws IOException {
        String page = Files.readString(installation.resolve("docs/projects.md"));
        assertThat(page).contains("\n" + start);
        int at = page.indexOf("\n" + start) + 1;
        return page.substring(at, page.indexOf("```", at));
    }

    private static void edit(Path file, String old, String replacement) throws IOException {
        String text = Files.readString(file);
        assertThat(text).containsOnlyOnce(old);
        Files.writeString(file, text.replace(old, replacement));
    }
}
