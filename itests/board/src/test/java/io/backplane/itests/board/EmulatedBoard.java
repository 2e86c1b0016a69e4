package io.backplane.itests.board;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * QEMU's SABRE Lite (i.MX6, 32-bit ARM) running Debian's kernel. The kernel, its drivers and the chip models are other
 * people's work, so they can prove our code wrong. Code runs some 35 times slower than on the host: do many checks in
 * one boot, and start few JVMs. The guest has BusyBox, i2c-tools, libgpiod's tools, spi-tools, strace and a JRE.
 */
public final class EmulatedBoard extends Machine {
    private static final List<String> CHIPS = List.of(
            "tmp105,id=temp,bus=i2c-bus.0,address=0x48",
            "at24c-eeprom,bus=i2c-bus.0,address=0x50,rom-size=4096",
            "ds1338,bus=i2c-bus.0,address=0x68",
            "max31785,id=fans,bus=i2c-bus.0,address=0x52",
            "tmp421,id=remote,bus=i2c-bus.0,address=0x4c",
            "pca9548,id=mux,bus=i2c-bus.1,address=0x70",
            "tmp105,id=temp-mux,bus=i2c.3,address=0x48",
            // The kernel's ADS1015 driver is content with a TMP105's registers.
            "tmp105,id=adc,bus=i2c-bus.2,address=0x49");
    private static final long GPIO1_DATA = 0x209C000;
    private static final String QMP_DONE = "{\"return\"";

    private final Monitor qmp;
    private final Monitor qtest;

    /** Boots with a copy of a folder at {@code /payload}. */
    public static EmulatedBoard boot(Path payload) throws IOException {
        return new EmulatedBoard(payload, Optional.empty());
    }

    /** Also mounts an SD card at {@code /data}. Its ext4 image is made if it is missing. */
    static EmulatedBoard boot(Path payload, Path disk) throws IOException {
        return new EmulatedBoard(payload, Optional.of(disk.toAbsolutePath()));
    }

    private EmulatedBoard(Path payload, Optional<Path> disk) throws IOException {
        super(work -> commandLine(work, payload, disk));
        try {
            Files.delete(work.resolve("initrd"));
            qmp = new Monitor(work.resolve("qmp"));
            qmp.ask("{\"execute\":\"qmp_capabilities\"}", QMP_DONE);
            qtest = new Monitor(work.resolve("qtest"));
        } catch (IOException | AssertionError e) {
            cutPower();
            HostTools.delete(work);
            throw e;
        }
    }

    private static List<Object> commandLine(Path work, Path payload, Optional<Path> disk) throws IOException {
        BoardImage image = BoardImage.get();
        List<Object> line = new ArrayList<>(
                List.of(("qemu-system-arm -M sabrelite -accel tcg -smp 1 -m 1G -display none -monitor none -no-reboot"
                                + " -serial unix:uart,server=on,wait=off -serial stdio -qmp unix:qmp,server=on,wait=off"
                                + " -qtest unix:qtest,server=on,wait=off -qtest-log none")
                        .split(" ", -1)));
        line.addAll(List.of("-kernel", image.kernel(), "-dtb", image.deviceTree()));
        line.addAll(List.of("-initrd", ramDisk(work, image, payload, disk.isPresent())));
        line.addAll(List.of("-append", "console=ttymxc1 loglevel=1 panic=-1 iomem=relaxed"));
        CHIPS.forEach(chip -> line.addAll(List.of("-device", chip)));
        if (disk.isPresent()) {
            if (!Files.exists(disk.get())) {
                HostTools.run(work, "mke2fs", "-q", "-t", "ext4", disk.get(), "256M");
            }
            line.addAll(
                    List.of("-drive", "id=sd,if=none,format=raw,file=" + disk.get(), "-device", "sd-card,drive=sd"));
        }
        return line;
    }

    private static Path ramDisk(Path work, BoardImage image, Path payload, boolean hasDisk) throws IOException {
        Path extra = work.resolve("extra");
        Path boot = Files.createDirectories(extra.resolve("boot"));
        Files.writeString(boot.resolve("now"), Long.toString(Instant.now().getEpochSecond()));
        if (hasDisk) {
            Files.createFile(boot.resolve("disk"));
        }
        install("init", extra.resolve("init"));
        HostTools.run(extra, "cp", "-R", payload.toAbsolutePath() + "/.", "payload");
        HostTools.run(extra, "chmod", "755", ".", "payload");
        Path ramDisk = Files.copy(image.ramDisk(), work.resolve("initrd"));
        HostTools.archive(extra, ramDisk);
        return ramDisk;
    }

    /**
     * Sets a property of a chip model, in millidegrees: {@code temperature} of {@code temp}, {@code temp-mux} or
     * {@code adc}, and {@code temperature0} or {@code temperature1} of {@code remote}.
     */
    public void set(String chip, String property, int value) {
        qmp.ask(
                String.format(
                        Locale.ROOT,
                        "{\"execute\":\"qom-set\",\"arguments\":"
                                + "{\"path\":\"/machine/peripheral/%s\",\"property\":\"%s\",\"value\":%d}}",
                        chip,
                        property,
                        value),
                QMP_DONE);
    }

    /** Drives an input from outside. Banks count from 1, as in the profile. */
    void drive(int bank, int line, boolean high) {
        qtest.ask("set_irq_in /machine/soc/gpio" + bank + " unnamed-gpio-in " + line + (high ? " 1" : " 0"), "OK");
    }

    /** Returns an output's level, from the emulated controller's data register. */
    boolean isHigh(int bank, int line) {
        return (register(GPIO1_DATA + 0x4000L * (bank - 1)) >> line & 1) != 0;
    }

    /** Reads 32 bits at a physical address, unseen by the guest. */
    long register(long address) {
        return Long.decode(qtest.ask("readl " + address, "OK ").substring(3));
    }

    /** Connects to the far end of {@code uart1}. */
    SocketChannel uart() throws IOException {
        return SocketChannel.open(UnixDomainSocketAddress.of(uartSocket()));
    }

    /** Returns the Unix socket that is the far end of {@code uart1}. */
    Path uartSocket() {
        return work.resolve("uart");
    }

    @Override
    public void close() throws IOException {
        try (qmp;
                qtest) {
            super.close();
        }
    }
}
