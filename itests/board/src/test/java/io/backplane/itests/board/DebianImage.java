package io.backplane.itests.board;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Debian for 64-bit ARM with systemd, udev, apt and a JRE, assembled once and cached. Running the packages' own scripts
 * under emulation would take ten minutes, so the host unpacks them and fills in dpkg's database, and one short boot
 * does the few things that the scripts are needed for.
 */
record DebianImage(Path kernel, Path ramDisk, Path disk) {
    private static final List<String> PACKAGES = List.of(
            "?and(?essential,?architecture(arm64))",
            "usr-is-merged",
            "mawk",
            "apt",
            "adduser",
            "systemd-sysv",
            "udev",
            "dbus",
            "kmod",
            "procps",
            "iproute2",
            "busybox-static",
            "strace",
            "netcat-openbsd",
            "i2c-tools",
            "gpiod",
            "can-utils",
            "lm-sensors",
            "openjdk-17-jre-headless");
    private static final List<String> BOOT_MODULES = List.of("virtio_pci", "virtio_blk", "crc32c_generic", "ext4");
    private static final List<String> MODULES = List.of(
            "virtio_net",
            "autofs4",
            "configfs",
            "i2c-dev",
            "i6300esb",
            "softdog",
            "vcan",
            "can-raw",
            "lm75",
            "adt7470",
            "emc2103",
            "ti-ads1015",
            "ledtrig-timer");

    /** Debian's kernel leaves these out, so they are compiled from its source package. */
    private static final List<String> SOURCES = List.of(
            "drivers/gpio/gpio-sim.c",
            "drivers/gpio/gpiolib.h",
            "drivers/hwmon/max31790.c",
            "drivers/i2c/i2c-stub.c",
            "drivers/leds/uleds.c",
            "drivers/pwm/pwm-pca9685.c",
            "kernel/irq/irq_sim.c");

    /** The interrupt simulator, which gpio-sim needs, is written to be built in. This lets it be a module. */
    private static final String IRQ_SIM_EDITS = "s/handle_simple_irq(irq_to_desc(irqnum))/generic_handle_irq(irqnum)/;"
            + "1i #include <linux/module.h>\n$a MODULE_LICENSE(\"GPL\");";

    /** Returns the image, building it if the cache has none for this recipe. */
    static DebianImage get() throws IOException {
        try (InputStream script = DebianImage.class.getResourceAsStream("debian/first-boot")) {
            String firstBoot = new String(script.readAllBytes(), StandardCharsets.UTF_8);
            return in(
                    ImageCache.get("debian", DebianImage::build, PACKAGES, BOOT_MODULES, MODULES, SOURCES, firstBoot));
        }
    }

    private static DebianImage in(Path folder) {
        return new DebianImage(folder.resolve("kernel"), folder.resolve("root.cpio"), folder.resolve("disk"));
    }

    /** Returns the emulator's command line. The scripts go into the RAM disk, so a change to them needs no new image. */
    List<Object> commandLine(Path work, String init) throws IOException {
        Path extra = work.resolve("extra");
        Machine.install("debian/init", extra.resolve("init"));
        Machine.install("debian/first-boot", extra.resolve("rig/first-boot"));
        Machine.install("debian/devices", extra.resolve("rig/devices"));
        Machine.install("debian/shell", extra.resolve("rig/shell"));
        Path initrd = Files.copy(ramDisk, work.resolve("initrd"));
        HostTools.archive(extra, initrd);
        List<Object> line = new ArrayList<>(List.of(
                ("qemu-system-aarch64 -M virt -cpu cortex-a53 -accel tcg -smp 2 -m 1G -display none -monitor none"
                                + " -serial stdio -device i6300esb -global virtio-net-pci.romfile=")
                        .split(" ", -1)));
        line.addAll(List.of("-kernel", kernel, "-initrd", initrd));
        line.addAll(List.of("-append", "console=ttyAMA0 quiet panic=-1 iomem=relaxed net.ifnames=0 start=" + init));
        line.addAll(List.of("-drive", "if=virtio,format=raw,file=" + disk));
        return line;
    }

    private static void build(Path work, Path folder) throws IOException {
        DebianImage image = in(folder);
        Path kernel = mergedTree(work.resolve("kernel"));
        Path root = mergedTree(work.resolve("root"));
        Path initrd = work.resolve("boot");
        String host = HostTools.run(work, "dpkg", "--print-architecture").strip();
        Packages packages = new Packages(work, "arm64", host);
        install(packages.withDependencies(PACKAGES), root);
        List<String> compiled = buildKernel(packages, host, kernel);
        Files.copy(Packages.find(kernel, name -> name.startsWith("vmlinuz-")), image.kernel);
        Packages.copyModules(MODULES, kernel, root);
        Packages.copyModules(compiled, kernel, root);
        Packages.copyModules(BOOT_MODULES, kernel, initrd);
        HostTools.run(initrd, "mkdir", "bin", "dev", "root");
        HostTools.run(initrd, "cp", root.resolve("bin/busybox"), "bin");
        HostTools.archive(initrd, image.ramDisk);
        HostTools.run(work, "mke2fs", "-q", "-t", "ext4", "-d", root, image.disk, "2G");

        List<Object> line = new ArrayList<>(List.of("timeout", "10m"));
        line.addAll(image.commandLine(work, "/rig/first-boot"));
        line.addAll(List.of("-nic", "none", "-no-reboot"));
        String console = HostTools.run(work, line.toArray());
        if (!console.contains(Machine.READY)) {
            throw new IOException("the first boot failed:\n" + console);
        }
    }

    private static Path mergedTree(Path root) throws IOException {
        for (String name : List.of("bin", "sbin", "lib")) {
            Files.createDirectories(root.resolve("usr").resolve(name));
            Files.createSymbolicLink(root.resolve(name), Path.of("usr", name));
        }
        return root;
    }

    private static void install(List<Path> debs, Path root) throws IOException {
        Path info = Files.createDirectories(root.resolve("var/lib/dpkg/info"));
        StringBuilder status = new StringBuilder();
        for (Path deb : debs) {
            String control = HostTools.run(root, "dpkg-deb", "--field", deb);
            status.append("Status: install ok installed\n").append(control).append('\n');
            String name = Packages.first("(?m)^Package: (\\S+)", control)
                    + (control.contains("\nMulti-Arch: same") ? ":arm64" : "");
            Stream<String> files = Packages.extract(deb, root).lines();
            Files.write(
                    info.resolve(name + ".list"),
                    files.map(file -> file.equals("./") ? "/." : file.replaceAll("^\\.|/$", ""))
                            .toList());
        }
        Files.writeString(info.resolve("format"), "1\n");
        Files.writeString(info.resolveSibling("status"), status);
    }

    /** Unpacks the kernel, adds the compiled modules to its own, and returns their names. */
    private static List<String> buildKernel(Packages packages, String host, Path kernel) throws IOException {
        String abi = Packages.first("linux-image-(.+)-arm64", packages.behind("linux-image-arm64"));
        String series = Packages.first("(\\d+\\.\\d+)", abi);
        String headers = "linux-headers-" + abi;
        String source = "linux-source-" + series;
        packages.unpack(
                List.of(
                        "linux-image-" + abi + "-arm64",
                        headers + "-arm64",
                        headers + "-common",
                        source,
                        "linux-kbuild-" + series + ":" + host),
                kernel);
        Path src = kernel.resolve("usr/src");
        Path extra = Files.createDirectory(kernel.resolve("lib/modules/" + abi + "-arm64/extra"));
        List<Object> tar = new ArrayList<>(
                List.of("tar", "-xf", src.resolve(source + ".tar.xz"), "--transform=s,.*/,,", "--occurrence"));
        SOURCES.forEach(file -> tar.add(source + "/" + file));
        HostTools.run(extra, tar.toArray());
        HostTools.run(extra, "sed", "-i", IRQ_SIM_EDITS, "irq_sim.c");
        List<String> modules = SOURCES.stream()
                .filter(file -> file.endsWith(".c"))
                .map(file -> Packages.first("([^/]+)\\.c", file))
                .toList();
        Files.write(
                extra.resolve("Kbuild"),
                modules.stream().map(name -> "obj-m += " + name + ".o").toList());
        HostTools.run(
                src.resolve(headers + "-common"),
                "make",
                "-sj2",
                "O=" + src.resolve(headers + "-arm64"),
                "M=" + extra,
                "ARCH=arm64",
                "CROSS_COMPILE=aarch64-linux-gnu-",
                "CONFIG_DEBUG_INFO_BTF_MODULES=",
                "modules");
        return modules;
    }
}
