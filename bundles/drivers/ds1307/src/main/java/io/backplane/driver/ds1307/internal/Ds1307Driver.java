package io.backplane.driver.ds1307.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.RealTimeClock;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.osgi.service.component.annotations.Component;

/** The DS1307 and its successors. They differ in where they say that the oscillator has stopped. */
@Component
@Names({"ds1307", "ds1338", "ds3231"})
public final class Ds1307Driver implements Driver {
    private static final int SECONDS = 0x00;
    private static final int CLOCK_HALT = 0x80;
    private static final int DS1338_CONTROL = 0x07;
    private static final int DS1338_STOPPED = 0x20;
    private static final int DS3231_CONTROL = 0x0E;
    private static final int DS3231_HALT_ON_BATTERY = 0x80;
    private static final int DS3231_STATUS = 0x0F;
    private static final int DS3231_STOPPED = 0x80;
    private static final Instant FIRST = Instant.parse("2000-01-01T00:00:00Z");
    private static final Instant END = Instant.parse("2100-01-01T00:00:00Z");

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Real-time clock for the years 2000 to 2099", 0x68);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.port(Layout.SOLE, RealTimeClock.class);
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        chip.readByte(SECONDS);
        Calendar calendar = new Calendar(chip, context.driver());
        return port -> calendar;
    }

    private static final class Calendar implements RealTimeClock {
        private final I2cTarget chip;
        private final I2cTarget confirmed;
        private final boolean ds1338;
        private final boolean ds3231;
        private final byte[] registers = new byte[TimeRegisters.LENGTH];

        Calendar(I2cTarget chip, String name) {
            this.chip = chip;
            this.confirmed = chip.confirmedByBus();
            this.ds1338 = name.equals("ds1338");
            this.ds3231 = name.equals("ds3231");
        }

        @Override
        public Instant read() {
            confirmed.readMemory(SECONDS, 1, registers, 0, registers.length);
            if ((registers[0] & CLOCK_HALT) != 0
                    || (ds1338 && (chip.readByte(DS1338_CONTROL) & DS1338_STOPPED) != 0)
                    || (ds3231 && (chip.readByte(DS3231_STATUS) & DS3231_STOPPED) != 0)) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the clock's oscillator has stopped; check its battery and set the time");
            }
            try {
                return TimeRegisters.decode(registers).toInstant(ZoneOffset.UTC);
            } catch (DateTimeException e) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the clock holds no valid time (" + e.getMessage() + "); set the time", e);
            }
        }

        @Override
        public void set(Instant time) {
            if (time.isBefore(FIRST) || !time.isBefore(END)) {
                throw new HardwareException(Kind.INVALID, time + " is not in the years 2000 to 2099");
            }
            LocalDateTime utc = LocalDateTime.ofInstant(time, ZoneOffset.UTC);
            TimeRegisters.encode(utc, registers);
            chip.writeMemory(SECONDS, 1, registers, 0, registers.length);
            // QEMU's DS1338 normalises the date after each byte, so a late day overflows the month that it replaces.
            // Twice is harmless on silicon.
            if (ds1338) {
                chip.writeMemory(SECONDS, 1, registers, 0, registers.length);
                clear(DS1338_CONTROL, DS1338_STOPPED);
            } else if (ds3231) {
                clear(DS3231_CONTROL, DS3231_HALT_ON_BATTERY);
                clear(DS3231_STATUS, DS3231_STOPPED);
            }
        }

        private void clear(int register, int bit) {
            int bits = chip.readByte(register);
            if ((bits & bit) != 0) {
                chip.writeByte(register, bits & ~bit);
            }
        }
    }
}
