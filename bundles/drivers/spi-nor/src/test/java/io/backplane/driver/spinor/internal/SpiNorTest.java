package io.backplane.driver.spinor.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.SpiConfig;
import io.backplane.driver.Layout;
import io.backplane.port.Storage;
import io.backplane.sim.Simulator.Fault;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSpiDevice;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpiNorTest {
    private final ScriptedSpiDevice spi = new ScriptedSpiDevice();

    private static Bench modelled() {
        return Bench.of(new SpiNorDriver(), "spi-nor").model(new SpiNorModel());
    }

    private Storage scripted() {
        return Bench.of(new SpiNorDriver(), "spi-nor").wire("bus", spi).port(Layout.SOLE, Storage.class);
    }

    @AfterEach
    void nothingIsLeftOver() {
        spi.close();
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(SpiNorTest::modelled);
        Conformance.verifyStrictly(() -> modelled().set("size", "0x40000").set("erase-size", "65536"));
        Conformance.verifyStrictly(() -> modelled().set("size", "0x80000").set("erase-size", "262144"));
    }

    @ParameterizedTest
    @CsvSource({
        "BF 25 41, 2097152",
        "EF 40 17, 8388608",
        "C2 20 19, 16777216",
        "20 BA 20, 16777216",
        "01 02 15, 4194304",
        "01 02 20, 16777216",
        "89 89 11, 2097152",
        "C2 25 36, 4194304"
    })
    void takesTheSizeFromTheId(String id, long size) {
        spi.expect("9F 00 00 00", id);
        assertThat(scripted().size()).isEqualTo(size);
        assertThat(spi.config()).isEqualTo(SpiConfig.DEFAULT);
    }

    @ParameterizedTest
    @CsvSource({
        "FF FF FF, no flash answers",
        "00 00 00, no flash answers",
        "1F 84 01, add 'size'",
        "7F 9D 20, add 'size'"
    })
    void explainsAnIdThatItCannotUse(String id, String message) {
        spi.expect("9F 00 00 00", id);
        assertThatThrownBy(this::scripted).hasMessageContaining(message);
    }

    @Test
    void splitsAWriteAtThePageEnd() {
        spi.expect("9F 00 00 00", "EF 40 15").expect("05 00", "00");
        spi.expect("06").expect("02 01 00 FE 01 02").expect("05 00", "03").expect("05 00", "00");
        spi.expect("03 01 00 FE 00 00", "01 02");
        spi.expect("06").expect("02 01 01 00 03").expect("05 00", "00").expect("03 01 01 00 00", "03");
        scripted().write(0x100FE, new byte[] {1, 2, 3}, 0, 3);
    }

    @Test
    void unprotectsAnSst25AndProgramsItByteByByte() {
        spi.expect("9F 00 00 00", "BF 25 41").expect("05 00", "1C").expect("05 00", "1C");
        spi.expect("06").expect("01 00").expect("05 00", "00");
        spi.expect("06").expect("02 00 00 00 01").expect("05 00", "00").expect("03 00 00 00 00", "01");
        spi.expect("06").expect("02 00 00 01 02").expect("05 00", "00").expect("03 00 00 01 00", "02");
        scripted().write(0, new byte[] {1, 2}, 0, 2);
    }

    @Test
    void movesMoreThanOneTransferCanHold() {
        Storage flash = modelled().set("size", "0x10000").port(Layout.SOLE, Storage.class);
        byte[] image = new byte[10_000];
        byte[] back = new byte[image.length];
        new Random(1).nextBytes(image);
        flash.write(100, image, 0, image.length);
        flash.read(100, back, 0, back.length);
        assertThat(back).isEqualTo(image);
    }

    @Test
    void refusesWhatWouldLoseData() {
        Storage flash = modelled().port(Layout.SOLE, Storage.class);
        flash.write(0, new byte[] {0x0F}, 0, 1);
        assertThatThrownBy(() -> flash.write(0, new byte[] {0x70}, 0, 1)).hasMessageContaining("erase them first");
        assertThatThrownBy(() -> flash.erase(0, 100)).hasMessageContaining("whole blocks of 4096");
        Storage readOnly = modelled().set("read-only", "on").port(Layout.SOLE, Storage.class);
        assertThatThrownBy(() -> readOnly.erase(0, 4096)).hasMessageContaining("read-only");
    }

    @ParameterizedTest
    @CsvSource({"1F 47 01, 1C, true", "1F 47 01, 10, false", "89 89 12, 1C, true", "EF 40 16, 1C, false"})
    void liftsOnlyTheProtectionThatAChipPowersUpWith(String id, String status, boolean lifted) {
        spi.expect("9F 00 00 00", id).expect("05 00", status);
        if (!id.startsWith("EF")) {
            spi.expect("05 00", status);
        }
        if (lifted) {
            spi.expect("06").expect("01 00").expect("05 00", "01").expect("05 00", "00");
        }
        spi.expect("06").expect("02 00 00 00 01").expect("05 00", "00").expect("03 00 00 00 00", "01");
        Bench.of(new SpiNorDriver(), "spi-nor")
                .set("size", "0x400000")
                .wire("bus", spi)
                .port(Layout.SOLE, Storage.class)
                .write(0, new byte[] {1}, 0, 1);
    }

    @Test
    void neverErasesALargerBlockThanItWasAskedTo() {
        Bench bench = Bench.of(new SpiNorDriver(), "spi-nor")
                .set("erase-size", "65536")
                .wire("bus", spi);
        spi.expect("9F 00 00 00", "20 20 18");
        assertThatThrownBy(bench::open).hasMessageContaining("use 262144");
        spi.expect("9F 00 00 00", "01 20 18").expect("9F 00 00 00 00 00", "01 20 18 4D 00");
        assertThatThrownBy(bench::open).hasMessageContaining("use 262144");
        spi.expect("9F 00 00 00", "01 20 18").expect("9F 00 00 00 00 00", "01 20 18 4D 01");
        assertThat(bench.port(Layout.SOLE, Storage.class).eraseSize()).isEqualTo(65536);
    }

    @Test
    void aFlashThatHasGoneDoesNotReadAsZeros() {
        Bench bench = modelled();
        Storage flash = bench.port(Layout.SOLE, Storage.class);
        flash.write(0, new byte[4], 0, 4);
        bench.fault(Fault.ZEROS);
        assertThatThrownBy(() -> flash.read(0, new byte[4], 0, 4)).hasMessageContaining("no flash answers");
    }
}
