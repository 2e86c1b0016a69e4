package io.backplane.core.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.core.internal.SmallParts;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoardsTest {
    private final SmallParts bench = new SmallParts()
            .profile("family", "compatible: ['acme,soc']\ndevices: {other: {driver: i2c}}")
            .profile("model", """
                    compatible: ['acme,model']
                    devices:
                      i2c1: {driver: i2c, device: /dev/i2c-1}
                      gpio: {driver: gpio}
                      can0: {driver: not-installed}
                    aliases: {P9_12: gpio.2, CAN: can0}
                    defaults: {i2c: i2c1}
                    """);

    @Test
    void detectsTheMostSpecificProfile() {
        assertThat(bench.compatible("acme,model", "acme,soc")
                        .plan("devices: {}")
                        .board()
                        .name())
                .hasValue("model");
        assertThat(bench.compatible("acme,new", "acme,soc")
                        .plan("devices: {}")
                        .board()
                        .name())
                .hasValue("family");
    }

    @Test
    void aWiringFromBeforeItsModelHadAProfileMeansWhatItDid() {
        bench.profile("late", "also-compatible: ['acme,late']\ndevices: {i2c1: {driver: i2c, device: /dev/i2c-1}}")
                .compatible("acme,late");
        assertThat(bench.plan("devices: {t: {driver: thermo, bus: i2c1}}")
                        .board()
                        .name())
                .hasValue("late");
        assertThat(bench.plan("devices: {i2c1: {device: /dev/i2c-3}}").board().name())
                .hasValue("late");

        Plan earlier = bench.plan("devices: {i2c1: {driver: i2c}}");
        assertThat(earlier.problems()).isEmpty();
        assertThat(earlier.parts().get("devices/i2c1").choices().texts()).isEmpty();
        assertThat(earlier.warnings()).singleElement().asString().contains("board: late or board: none");
        assertThat(bench.plan("devices: {bus: {driver: i2c}}\naliases: {i2c1: bus}")
                        .problems())
                .isEmpty();
    }

    @Test
    void anUnknownBoardWorksFromTheWiringAlone() {
        Plan plan =
                bench.compatible("nobody,knows").plan("devices: {i2c1: {driver: i2c}, t: {driver: thermo, bus: i2c1}}");
        assertThat(plan.problems()).isEmpty();
        assertThat(plan.board().name()).isEmpty();
    }

    @Test
    void theWiringIsLaidOverTheProfileKeyByKey() {
        Plan plan = bench.plan(
                "board: Model\ndevices: {I2C1: {device: /dev/i2c-7}, t: {driver: thermo}, r: {driver: relay, pin: p9_12}}");
        assertThat(plan.problems()).isEmpty();
        assertThat(plan.parts().get("devices/i2c1").choices().texts()).containsEntry("device", List.of("/dev/i2c-7"));
        assertThat(plan.parts().get("devices/t").choices().uses()).containsExactly("i2c1");
        assertThat(plan.parts().get("devices/r").choices().uses()).containsExactly("gpio.2");
        assertThat(plan.parts().get("devices/gpio").lazy()).isTrue();
    }

    @Test
    void aMissingBackendMattersOnlyWhenItIsUsed() {
        assertThat(bench.plan("board: model\ndevices: {t: {driver: thermo, bus: CAN}}")
                        .problemLines())
                .containsExactly("w.yaml:2: t: bus: CAN needs the driver not-installed, which is not installed");
    }

    @Test
    void aBoardIsGuessedForACheckButNeverForRealHardware() {
        String wiring = "devices: {r: {driver: relay, pin: P9_12}}";
        assertThat(bench.check(wiring).problems()).isEmpty();
        assertThat(bench.check(wiring).warnings()).singleElement().asString().contains("model is assumed");
        assertThat(bench.plan(wiring).problemLines())
                .first()
                .asString()
                .contains("looks like one for model", "--simulate");
    }
}
