package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Signer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs examples/air-handler.yaml, with no warm-up for its serial sensors. */
class AirHandlerIT {
    @TempDir
    static Path folder;

    private static Backplane unit;

    @BeforeAll
    static void start() throws IOException {
        unit = Backplane.in(folder);
        String wiring = Files.readString(Backplane.example("air-handler.yaml"));
        unit.simulate(unit.file("wiring.yaml", wiring.replaceAll("bus: uart.", "$0, warm-up: 0 s")), "--dev");
    }

    @AfterAll
    static void stop() {
        unit.close();
    }

    private static boolean reads(String port) {
        return unit.run("read", port).exit() == 0;
    }

    @Test
    void eachSensorReadsWhatIsSet() {
        Map.of(
                        "outdoor.humidity", 81.0,
                        "supply.temperature", 17.0,
                        "kitchen.gas", 123_000.0,
                        "dust.pm2-5", 35.0,
                        "hall.co2", 1500.0,
                        "flue.temperature", 240.0,
                        "coil.temperature", 55.0,
                        "cabinet.temperature", 41.0,
                        "feed.current", 3.5,
                        "rails.voltage2", 12.0)
                .forEach((port, value) -> {
                    unit.ok("sim", "set", port, value.toString());
                    assertThat(unit.read(port)).as(port).isCloseTo(value, withinPercentage(0.5));
                });
        unit.ok("sim", "set", "room.co2", "1000");
        unit.await("the extract fan to follow the air", () -> Math.abs(unit.read("extract") - 60) < 0.1);
    }

    @Test
    void aSerialSensorThatIsUnpluggedFailsAndComesBack() {
        unit.ok("sim", "fault", "hall", "nack");
        assertThat(reads("hall.co2")).isFalse();
        unit.ok("sim", "fault", "hall", "none");
        unit.await("the sensor to answer", () -> reads("hall.co2"));
    }

    @Test
    void theGroupHoldsThePressureAndItsFansOutlastASwapAndABrownOut() {
        unit.await("the pressure", () -> Math.abs(unit.read("duct.differential-pressure") - 120) < 15);
        unit.ok("write", "wall", "40%", "--for", "10min");
        List<String> chips = List.of("left", "right", "booster");
        Object[] jars = Stream.of("emc230x", "max31790", "emc2101", "scd4x", "pms5003")
                .map(module -> BundleCopy.of("backplane-driver-" + module)
                        .version("99.0.0")
                        .writeTo(folder.resolve(module + ".jar")))
                .toArray();
        Signer.generate(unit, "dev").trusted().pack("next.bpk", jars);
        unit.ok("install", "next.bpk", "--probation", "100ms");
        assertThat(reads("dust.pm10")).isTrue();
        for (String chip : chips) {
            assertThat(unit.part(chip).getInt("failures")).as(chip).isZero();
            unit.ok("sim", "fault", chip, "brown-out");
        }
        for (String chip : chips) {
            String speed = chip + (chip.equals("booster") ? ".speed" : ".speed2");
            unit.await(
                    chip + " to be restored",
                    () -> unit.part(chip).getInt("failures") > 0
                            && reads(speed)
                            && Math.abs(unit.read(speed) - 1200) < 100);
        }
    }
}
