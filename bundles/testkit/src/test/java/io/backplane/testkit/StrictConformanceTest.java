package io.backplane.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import io.backplane.sim.Simulator.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that the strict rules can fail, with a fan chip whose driver or model breaks one at a time. */
class StrictConformanceTest {
    private static final int TEMPERATURE = 0;
    private static final int DUTY = 1;
    private static final int ID = 2;

    enum Flaw {
        NONE,
        TRUSTS_BLANKS,
        TRUSTS_ONES,
        NEVER_CHECKS,
        CHECKS_ONLY_ID,
        CRIES_WOLF,
        REWRITES_BLINDLY,
        MISREPLAYS
    }

    private static Bench bench(Flaw flaw) {
        return Bench.of(new Fan(flaw), "fan").model(new FanModel(flaw)).sense("temperature", 21);
    }

    @Test
    void aSoundDriverPasses() {
        Conformance.verifyStrictly(() -> bench(Flaw.NONE));
    }

    @Test
    void anUnnoticedBrownOutMustStillBeUndone() {
        Conformance.verifyStrictly(() -> bench(Flaw.REWRITES_BLINDLY), Fault.ZEROS, Fault.ONES, Fault.BROWN_OUT);
        assertThatThrownBy(() -> Conformance.verifyStrictly(() -> bench(Flaw.CHECKS_ONLY_ID), Fault.BROWN_OUT))
                .hasMessageContaining("a brown-out left the outputs at {duty=0.0}");
    }

    @ParameterizedTest
    @CsvSource({
        "TRUSTS_BLANKS, gave 0.0 for 21.0 and no error while the chip reads as all zeros",
        "TRUSTS_ONES, gave 255.0 for 21.0 and no error while the chip reads as all ones",
        "NEVER_CHECKS, the outputs are out of reach",
        "CHECKS_ONLY_ID, a brown-out moved outputs",
        "CRIES_WOLF, fails on a sound chip",
        "MISREPLAYS, from a byte dump"
    })
    void aFlawIsNamedAndFailsOnlyTheStrictRules(Flaw flaw, String message) {
        Conformance.verify(() -> bench(flaw));
        assertThatThrownBy(() -> Conformance.verifyStrictly(() -> bench(flaw)))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(message);
    }

    @Names("fan")
    private record Fan(Flaw flaw) implements Driver {
        @Override
        public Declaration declare(String name) {
            return I2cTarget.declare("A fan chip", 0x2E);
        }

        @Override
        public void layOut(String name, Settings settings, Layout layout) {
            layout.sensor("temperature", Unit.CELSIUS);
            layout.actuator("duty");
        }

        @Override
        public Device open(DeviceContext context) {
            I2cTarget plain = I2cTarget.of(context);
            I2cTarget chip = switch (flaw) {
                case TRUSTS_BLANKS -> plain;
                case TRUSTS_ONES -> plain.confirmedByBus();
                default -> plain.confirmedBy(ID, 1);
            };
            Duty duty = new Duty(chip);
            duty.set(context.startValue("duty", 50));
            context.verify(() -> {
                boolean sound = switch (flaw) {
                    case NEVER_CHECKS -> true;
                    case CHECKS_ONLY_ID -> plain.readByte(ID) == 0x5A;
                    case CRIES_WOLF -> false;
                    case REWRITES_BLINDLY -> {
                        duty.set(duty.last);
                        yield true;
                    }
                    default -> duty.get() == duty.last;
                };
                if (!sound) {
                    throw new HardwareException(HardwareException.Kind.IO, "it has been reset");
                }
            });
            return port -> port.equals("duty") ? duty : Sensor.of(Unit.CELSIUS, () -> chip.readByte(TEMPERATURE));
        }
    }

    private static final class Duty implements Actuator {
        private final I2cTarget chip;
        private int last;

        Duty(I2cTarget chip) {
            this.chip = chip;
        }

        @Override
        public void set(double percent) {
            chip.writeByte(DUTY, (int) percent);
            last = (int) percent;
        }

        @Override
        public double get() {
            return chip.readByte(DUTY);
        }
    }

    @Names("fan")
    private record FanModel(Flaw flaw) implements ChipModel {
        @Override
        public Chip create(ChipContext context) {
            byte[] duty = context.memory("duty", new byte[1]);
            context.drive("duty", duty[0]);
            return new RegisterChip(context) {
                @Override
                protected int readRegister(int register) {
                    return register == TEMPERATURE
                            ? (int) context.sense("temperature")
                            : register == DUTY ? duty[0] : 0x5A;
                }

                @Override
                protected int replayRegister(int register, Dump dump) {
                    return dump.read(flaw == Flaw.MISREPLAYS ? ID : register, 1);
                }

                @Override
                protected void writeRegister(int register, int value) {
                    duty[0] = (byte) value;
                    context.drive("duty", value);
                }
            };
        }
    }
}
