package io.backplane.driver.ads1x15.internal;

import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Component;

/** The ADS1115 and ADS1015, one conversion for each reading. Both align their result to the left of 16 bits. */
@Component
@Names({"ads1115", "ads1015"})
public final class Ads1x15Driver implements Driver {
    private static final List<Integer> SLOW_RATES = List.of(8, 16, 32, 64, 128, 250, 475, 860);
    private static final List<Integer> FAST_RATES = List.of(128, 250, 490, 920, 1600, 2400, 3300);
    /** How the four pins are paired. */
    public enum Inputs {
        SINGLE_ENDED,
        DIFFERENTIAL
    }

    /** The ports, by the code that selects them. */
    static final List<String> SELECTIONS = List.of("0-1", "0-3", "1-3", "2-3", "0", "1", "2", "3");
    /** The full-scale voltages, by their code. */
    static final List<Double> RANGES = List.of(6.144, 4.096, 2.048, 1.024, 0.512, 0.256);

    private static final Setting<Inputs> INPUTS = Setting.choice(
                    "inputs", Inputs.class, "Four inputs against ground, or the ports 0-1, 0-3, 1-3 and 2-3")
            .orElse("single-ended");

    private static final Setting<Double> RANGE = Setting.quantity(
                    "range",
                    Unit.VOLT,
                    0.001,
                    6.144,
                    "The largest voltage to measure; the next range of the chip is used")
            .orElse("4.096 V");
    private static final Setting<Integer> RATE = Setting.integer("rate", 8, 3300, "Samples per second");

    private static final int CONVERSION = 0x00;
    private static final int CONFIGURATION = 0x01;
    /** Written, it starts a conversion; read, it says that none is running. */
    private static final int START_OR_IDLE = 0x8000;

    private static final int INPUT_AND_RANGE = 0x7E00;
    private static final int SINGLE_SHOT = 0x0100;
    private static final int NO_COMPARATOR = 0x0003;
    private static final Duration POLL = Duration.ofNanos(500_000);
    /** The slowest conversion, on an oscillator that is 10 % slow, and a margin. */
    private static final Duration PATIENCE = Duration.ofMillis(200);

    @Override
    public Declaration declare(String name) {
        List<Integer> rates = rates(name);
        Setting<Integer> rate = Setting.integer(
                RATE.name(), rates.get(0), Collections.max(rates), "Samples per second: " + list(rates));
        return I2cTarget.declare((name.equals("ads1115") ? 16 : 12) + "-bit ADC with four inputs", 0x48)
                .and(INPUTS, RANGE, rate.orElse(rates.get(4).toString()));
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        rateCode(name, settings);
        int first = settings.get(INPUTS) == Inputs.DIFFERENTIAL ? 0 : 4;
        SELECTIONS.subList(first, first + 4).forEach(port -> layout.sensor(port, Unit.VOLT));
    }

    @Override
    public Device open(DeviceContext context) {
        Converter converter = new Converter(I2cTarget.of(context), context);
        converter.leaveContinuousMode();
        return port -> {
            int selection = SELECTIONS.indexOf(port);
            return Sensor.of(Unit.VOLT, () -> converter.read(selection));
        };
    }

    /** Returns the samples per second, by their code. */
    static List<Integer> rates(String name) {
        return name.equals("ads1115") ? SLOW_RATES : FAST_RATES;
    }

    private static int rateCode(String name, Settings settings) {
        return Choices.code(
                RATE,
                settings.get(RATE),
                "",
                rates(name).stream().mapToDouble(Integer::doubleValue).toArray());
    }

    private static String list(List<Integer> rates) {
        return rates.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }

    private static final class Converter {
        private final I2cTarget chip;
        private final I2cTarget confirmed;
        private final Timebase time;
        private final int base;
        private final double fullScale;
        private final int highest;
        private final Duration conversion;
        private final BooleanSupplier idle = this::isIdle;
        private int found;
        private boolean mayBeBusy = true;

        Converter(I2cTarget chip, DeviceContext context) {
            double wanted = context.settings().get(RANGE);
            int range = (int) RANGES.stream().filter(volts -> volts >= wanted).count() - 1;
            int rate = context.settings().get(RATE);
            this.chip = chip;
            this.confirmed = chip.confirmedBy(CONFIGURATION, 2);
            this.time = context.time();
            this.base = range << 9 | SINGLE_SHOT | rateCode(context.driver(), context.settings()) << 5 | NO_COMPARATOR;
            this.fullScale = RANGES.get(range);
            this.highest = context.driver().equals("ads1115") ? 0x7FFF : 0x7FF0;
            this.conversion = Duration.ofSeconds(1).dividedBy(rate);
        }

        void leaveContinuousMode() {
            if ((chip.readWord(CONFIGURATION) & SINGLE_SHOT) == 0) {
                chip.writeWord(CONFIGURATION, base);
            }
        }

        double read(int selection) {
            // A busy chip ignores a start, and would then hand over another input's sample.
            if (mayBeBusy) {
                awaitIdle();
            }
            mayBeBusy = true;
            int configuration = base | selection << 12;
            chip.writeWord(CONFIGURATION, configuration | START_OR_IDLE);
            time.sleep(conversion);
            awaitIdle();
            mayBeBusy = false;
            if (((found ^ configuration) & INPUT_AND_RANGE) != 0) {
                throw new HardwareException(Kind.BAD_DATA, "the chip lost its configuration; check its supply");
            }
            int raw = (short) confirmed.readWord(CONVERSION);
            if (raw >= highest || raw == Short.MIN_VALUE) {
                throw new HardwareException(Kind.BAD_DATA, "the input is beyond ±" + fullScale + " V; raise 'range'");
            }
            return raw * fullScale / 32_768;
        }

        private void awaitIdle() {
            time.await(idle, POLL, PATIENCE, "a conversion");
        }

        private boolean isIdle() {
            found = chip.readWord(CONFIGURATION);
            return (found & START_OR_IDLE) != 0;
        }
    }
}
