package io.backplane.driver.at24.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.port.Storage;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import org.osgi.service.component.annotations.Component;

/** The AT24C family of EEPROMs and their many equivalents. */
@Component
@Names({"at24c01", "at24c02", "at24c04", "at24c08", "at24c16", "at24c32", "at24c64", "at24c128", "at24c256", "at24c512"
})
public final class At24Driver implements Driver {
    static final Setting<Integer> PAGE_SIZE =
            Setting.integer("page-size", 1, 128, "The bytes in a write page, which differ between makers");

    private static final Setting<Boolean> READ_ONLY =
            Setting.flag("read-only", "Refuse to write").orElse("off");

    @Override
    public Declaration declare(String name) {
        Geometry geometry = Geometry.of(name);
        return I2cTarget.declare("EEPROM of " + geometry.size() + " bytes", 0x50)
                .and(PAGE_SIZE.orElse(Integer.toString(geometry.page())), READ_ONLY);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Geometry geometry = Geometry.of(name);
        int addresses = geometry.size() / geometry.block();
        if (Integer.bitCount(settings.get(PAGE_SIZE)) != 1) {
            throw new SettingException(PAGE_SIZE, "must be a power of two, such as " + geometry.page());
        }
        int address = I2cTarget.address(settings);
        if (address % addresses != 0) {
            throw new SettingException(
                    I2cTarget.ADDRESS,
                    String.format(
                            "an %s answers at %d addresses; write the first, 0x%02X",
                            name, addresses, address - address % addresses));
        }
        layout.addresses(addresses);
        layout.port(Layout.SOLE, Storage.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        Geometry geometry = new Geometry(Geometry.of(context.driver()).size(), settings.get(PAGE_SIZE));
        Eeprom eeprom =
                new Eeprom(I2cTarget.of(context).confirmedByBus(), geometry, settings.get(READ_ONLY), context.time());
        eeprom.read(0, new byte[1], 0, 1);
        return port -> eeprom;
    }
}
