package io.backplane.itests.board;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Debian's armhf kernel, JRE and bus tools, assembled once and cached. */
record BoardImage(Path kernel, Path deviceTree, Path ramDisk) {
    private static final List<String> PACKAGES = List.of(
            "openjdk-17-jre-headless",
            "busybox",
            "i2c-tools",
            "libi2c0",
            "gpiod",
            "libgpiod2",
            "spi-tools",
            "strace",
            "netcat-openbsd",
            "libbsd0",
            "libmd0",
            "libc6",
            "libgcc-s1",
            "libstdc++6",
            "zlib1g");
    private static final List<String> MODULES = List.of(
            "gpio-mxc",
            "i2c-imx",
            "i2c-dev",
            "spi-imx",
            "pwm-imx27",
            "imx2_wdt",
            "softdog",
            "ti-ads1015",
            "sdhci-esdhc-imx",
            "crc32c_generic",
            "ext4",
            "fec");
    private static final String SPBA = "/soc/bus@2000000/spba-bus@2000000";
    private static final String AIPS2 = "/soc/bus@2100000";
    private static final String SPI = SPBA + "/spi@2008000";

    /** Arguments of fdtput that hand peripherals to user space, and drop what the emulator lacks. */
    private static final List<String> TREE_EDITS = List.of(
            "-r board.dtb " + SPI + "/flash@0 " + AIPS2 + "/i2c@21a0000/sgtl5000@a",
            "-d board.dtb " + SPI + " dmas dma-names",
            "-pts board.dtb " + SPI + "/spidev@0 compatible rohm,dh2228fv",
            "-ptu board.dtb " + SPI + "/spidev@0 reg 0",
            "-ptu board.dtb " + SPI + "/spidev@0 spi-max-frequency 20000000",
            "-pts board.dtb " + AIPS2 + "/i2c@21a8000/adc@49 compatible ti,ads1015",
            "-ptx board.dtb " + AIPS2 + "/i2c@21a8000/adc@49 reg 49",
            "-d board.dtb " + AIPS2 + "/mmc@2198000 cd-gpios wp-gpios",
            "-d board.dtb " + AIPS2 + "/mmc@219c000 cd-gpios",
            "-d board.dtb " + SPBA + "/serial@2020000 dmas dma-names",
            "-d board.dtb " + AIPS2 + "/serial@21e8000 dmas dma-names",
            "-pts board.dtb /gpio-keys status disabled",
            "-pts board.dtb /sound status disabled",
            "-pts board.dtb /soc/pcie@1ffc000 status disabled");

    /** Returns the image, building it if the cache has none for this recipe. */
    static BoardImage get() throws IOException {
        Path image = ImageCache.get("board", BoardImage::build, PACKAGES, MODULES, TREE_EDITS);
        return new BoardImage(image.resolve("kernel"), image.resolve("board.dtb"), image.resolve("root.cpio"));
    }

    private static void build(Path work, Path image) throws IOException {
        Path kernel = work.resolve("kernel");
        Path root = work.resolve("root");
        Packages packages = new Packages(work, "armhf");
        packages.unpack(List.of(packages.behind("linux-image-armmp")), kernel);
        packages.unpack(PACKAGES, root);
        Files.copy(Packages.find(kernel, name -> name.startsWith("vmlinuz-")), image.resolve("kernel"));
        Files.copy(Packages.find(kernel, "imx6q-sabrelite.dtb"::equals), image.resolve("board.dtb"));
        for (String edit : TREE_EDITS) {
            HostTools.run(image, (Object[]) ("fdtput " + edit).split(" ", -1));
        }
        Packages.copyModules(MODULES, kernel, root);
        HostTools.run(root, "rm", "-r", "usr/share", "usr/lib/arm-linux-gnueabihf/gconv");
        HostTools.run(root, "mkdir", "-p", "proc", "sys", "dev", "tmp", "root", "data", "payload");
        HostTools.run(root, "chmod", "1777", "tmp");
        HostTools.run(root, "chmod", "755", ".");
        Files.write(root.resolve("etc/modules"), MODULES);
        Files.writeString(root.resolve("etc/passwd"), "root:x:0:0::/root:/bin/sh\nuser:x:1000:1000::/tmp:/bin/sh\n");
        Files.writeString(root.resolve("etc/group"), "root:x:0:\nuser:x:1000:\n");
        HostTools.archive(root, image.resolve("root.cpio"));
    }
}
