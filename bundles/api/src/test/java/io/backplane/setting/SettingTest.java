package io.backplane.setting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.GpioConfig;
import io.backplane.port.Unit;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingTest {
    private static final Setting<Integer> INTEGER = Setting.integer("n", -100_000, 100_000, "A number");
    private static final Setting<Boolean> FLAG = Setting.flag("f", "A switch");
    private static final Setting<Duration> TIME = Setting.duration("t", Duration.ZERO, Duration.ofDays(9), "A time");
    private static final Setting<GpioConfig.Bias> BIAS = Setting.choice("b", GpioConfig.Bias.class, "A bias");

    private static <T> T parse(Setting<T> setting, String text) {
        return setting.parse(List.of(text));
    }

    private static Setting<Double> quantity(Unit unit) {
        return Setting.quantity("q", unit, -1e12, 1e12, "A quantity");
    }

    @ParameterizedTest
    @CsvSource({
        "25kHz, HERTZ, 25000",
        "25 kHz, HERTZ, 25000",
        "25 KHZ, HERTZ, 25000",
        "1 mhz, HERTZ, 1000000",
        "30 C, CELSIUS, 30",
        "30°C, CELSIUS, 30",
        "86 °F, CELSIUS, 30",
        "30 ºc, CELSIUS, 30",
        "30 ℃, CELSIUS, 30",
        "−5 °C, CELSIUS, -5",
        "9 °F, KELVIN, 5",
        "40%, PERCENT, 40",
        "0.5 %, PERCENT, 0.5",
        "0.1 ohm, OHM, 0.1",
        "100 mΩ, OHM, 0.1",
        "10k, OHM, 10000",
        "1013 hPa, PASCAL, 101300",
        "3300 mV, VOLT, 3.3"
    })
    void readsQuantitiesAsPeopleWriteThem(String text, Unit unit, double value) {
        assertThat(parse(quantity(unit), text)).isEqualTo(value);
    }

    @Test
    void namesWhatIsAmbiguous() {
        assertThatThrownBy(() -> parse(TIME, "1,5 s")).hasMessageContainingAll("comma", "1.5 s");
        assertThatThrownBy(() -> parse(TIME, "5")).hasMessageContaining("needs a unit");
        assertThatThrownBy(() -> parse(INTEGER, "048")).hasMessageContainingAll("octal", "0x48");
        assertThatThrownBy(() -> parse(quantity(Unit.PERCENT), "0.3")).hasMessageContaining("fraction");
        assertThatThrownBy(() -> parse(quantity(Unit.PERCENT), "1.0")).hasMessageContaining("fraction");
        assertThatThrownBy(() -> parse(quantity(Unit.HERTZ), "25 °C")).hasMessageContaining("not a number in Hz");
        assertThatThrownBy(() -> parse(INTEGER, "100001")).hasMessageContaining("out of range");
    }

    @Test
    void readsSwitchesAndChoicesInAnyCase() {
        assertThat(Stream.of("on", "TRUE", "Yes", "1").map(text -> parse(FLAG, text)))
                .containsOnly(true);
        assertThat(Stream.of("OFF", "false", "no", "0").map(text -> parse(FLAG, text)))
                .containsOnly(false);
        assertThat(Stream.of("pull-up", "PULL_UP", "Pull Up", "pullup").map(text -> parse(BIAS, text)))
                .containsOnly(GpioConfig.Bias.PULL_UP);
    }

    @Property(seed = "1", tries = 200)
    void everyBaseGivesTheSameInteger(@ForAll @IntRange(max = 100_000) int value) {
        String hex = Integer.toHexString(value);
        assertThat(Stream.of(
                                "" + value,
                                "0x" + hex,
                                "0X" + hex.toUpperCase(Locale.ROOT),
                                "0b" + Integer.toBinaryString(value))
                        .map(text -> parse(INTEGER, text)))
                .containsOnly(value);
    }

    @Property(seed = "2", tries = 200)
    void prefixesAndSpacesDoNotChangeAValue(@ForAll @IntRange(max = 1_000_000) int value, @ForAll boolean spaced) {
        String thousands = BigDecimal.valueOf(value).movePointLeft(3).toPlainString() + (spaced ? " " : "");
        assertThat(parse(quantity(Unit.HERTZ), thousands + "kHz")).isEqualTo(value);
        assertThat(parse(TIME, thousands + "s"))
                .isEqualTo(parse(TIME, value + " ms"))
                .isEqualTo(Duration.ofMillis(value));
    }

    @Property(seed = "3", tries = 200)
    void temperatureScalesAgree(@ForAll @IntRange(min = -273, max = 2000) int celsius) {
        assertThat(parse(quantity(Unit.CELSIUS), (celsius * 18 + 320) / 10.0 + " °F"))
                .isCloseTo(celsius, within(1e-9));
        assertThat(parse(quantity(Unit.CELSIUS), (celsius * 100 + 27_315) / 100.0 + "K"))
                .isCloseTo(celsius, within(1e-9));
    }

    @Property(seed = "4", tries = 500)
    void anyTextIsReadOrRefusedByName(
            @ForAll("almostValues") String near, @ForAll @StringLength(max = 80) String wild, @ForAll Unit unit) {
        for (Setting<?> setting : List.of(INTEGER, FLAG, TIME, BIAS, quantity(unit))) {
            for (String text : List.of(near, wild)) {
                try {
                    assertThat(parse(setting, text).toString()).doesNotContain("NaN", "Infinity");
                } catch (SettingException e) {
                    assertThat(e.getMessage()).startsWith(setting.name() + ": ").contains("'");
                }
            }
        }
    }

    @Provide
    Arbitrary<String> almostValues() {
        return Arbitraries.strings()
                .withChars("0123456789.,-+eExb °%CFKkmMHzsV")
                .ofMaxLength(8);
    }
}
