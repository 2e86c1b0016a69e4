package io.backplane.core.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.core.internal.SmallParts;
import io.backplane.driver.Discovery;
import io.backplane.setting.Setting;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DiscoveryTest {
    private static final Setting<String> DEVICE = Setting.text("device", "");

    private final SmallParts bench = new SmallParts();

    private String printed() {
        Inventory inventory = new Inventory();
        bench.catalog().drivers().forEach((type, driver) -> inventory.addAll(Inventory.of(type, driver, false)));
        return FirstWiring.of(inventory, List.of("Hello"), address -> List.of("thermo"));
    }

    @Test
    void printsAWiringThatPassesTheCheck() {
        bench.finds("i2c", Discovery.of("i2c1").with(DEVICE, "/dev/i2c-1").answering(0x48))
                .finds("gpio", Discovery.of("gpiochip0").note("pinctrl").alias("2", "RELAY 1"))
                .finds("dog", Discovery.of("watchdog0").caution("it bites").alias("", "rex"));

        assertThat(printed()).isEqualTo("""
                # Hello
                board: none
                devices:
                  # watchdog0: it bites
                  # watchdog0: {driver: dog}
                  # gpiochip0: pinctrl
                  gpiochip0: {driver: gpio}
                  i2c1: {driver: i2c, device: /dev/i2c-1}
                  # i2c1-48: {driver: NAME, bus: i2c1, address: 0x48}  # usual for thermo
                aliases:
                  RELAY_1: gpiochip0.2
                """);
        assertThat(bench.plan(printed()).problems()).isEmpty();
    }

    @Test
    void aBoardWithNoProfileOffersWhatItsKernelHas() {
        Plan plan = onKernel().plan("devices: {t: {driver: thermo, bus: i2c1}, r: {driver: relay, pin: horn}}");

        assertThat(plan.problems()).isEmpty();
        assertThat(plan.warnings()).singleElement().asString().contains("backplane discover");
        assertThat(plan.usersOf("gpiochip0.2")).containsExactly("r");
        assertThat(plan.parts().get("devices/i2c1").lazy()).isTrue();
        assertThat(bench.plan("devices: {}").devices()).map(PartSpec::name).containsExactly("gpiochip0", "i2c1");
    }

    @Test
    void whatAWiringDeclaresOwesNothingToTheKernel() {
        String own = "devices: {i2c1: {driver: linux-i2c}, t: {driver: thermo, bus: i2c1}";
        assertThat(onKernel().plan(own + "}").devices()).map(PartSpec::name).containsExactly("i2c1", "t");

        Plan mixed = bench.plan(own + ", r: {driver: relay, pin: HORN}}");
        assertThat(mixed.problems()).isEmpty();
        assertThat(mixed.parts().get("devices/i2c1").choices().texts()).isEmpty();

        assertThat(bench.plan("board: none\ndevices: {r: {driver: relay, pin: HORN}}")
                        .problems())
                .hasSize(1);
    }

    @Test
    void aPlanInForceKeepsItsDevicesWhenTheKernelLosesThem() {
        Plan plan = onKernel().plan("devices: {t: {driver: thermo, bus: i2c1}}");
        bench.finds("linux-i2c");

        assertThat(Planner.follow(plan, bench.catalog(), new Machine(List.of(), false, Map.of()))
                        .problems())
                .isEmpty();
    }

    @Test
    void anUnknownBoardIsNotTakenForAnother() {
        bench.compatible("acme,new").profile("bone", "devices: {i2c1: {driver: i2c}}");

        assertThat(bench.plan("devices: {t: {driver: thermo, bus: i2c1}}")
                        .problemLines()
                        .toString())
                .contains("no profile for this acme,new", "backplane discover")
                .doesNotContain("bone");
    }

    private SmallParts onKernel() {
        return bench.compatible("acme,new")
                .alike("linux-i2c", "i2c")
                .alike("linux-gpio", "gpio")
                .finds("linux-i2c", Discovery.of("i2c1").with(DEVICE, "/dev/i2c-1"))
                .finds("linux-gpio", Discovery.of("gpiochip0").alias("2", "HORN"));
    }

    @Test
    void aMachineWithNothingGivesAValidWiringToo() {
        assertThat(bench.plan(printed()).problems()).isEmpty();
    }

    @Test
    void whatTheKernelSaysStaysText() {
        String odd = "it's: {a, b} # *";
        bench.finds(
                        "i2c",
                        Discovery.of("Bus: 1").with(DEVICE, odd).note("two\nlines: x"),
                        Discovery.of("bus 1").with(DEVICE, "null"),
                        Discovery.of("?"))
                .finds(
                        "gpio",
                        Discovery.of("a").alias("0", "NC").alias("1", "device").alias("2", "[null]"),
                        Discovery.of("b").alias("0", "nc").alias("1", "a.0").alias("9", "absent"));

        Plan plan = bench.plan(printed());

        assertThat(plan.problems()).isEmpty();
        assertThat(plan.devices()).map(PartSpec::name).containsExactly("a", "b", "bus-1", "bus-1-2", "device");
        assertThat(plan.devices().get(2).choices().texts()).containsEntry("device", List.of(odd));
        assertThat(plan.devices().get(3).choices().texts()).containsEntry("device", List.of("null"));
        assertThat(plan.source().wiring().aliases()).containsOnlyKeys("null");
    }

    @Test
    void anEntryThatItsOwnDriverRefusesIsLeftOutAndNamed() {
        bench.finds("relay", Discovery.of("loose")).finds("i2c", Discovery.of("i2c1"));

        assertThat(printed()).contains("# Left out: relay loose: pin", "  i2c1: {driver: i2c}");
        assertThat(bench.plan(printed()).problems()).isEmpty();
    }
}
