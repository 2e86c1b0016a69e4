package io.backplane.driver.spinor.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.SpiTarget;
import io.backplane.port.Storage;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** Serial NOR flash with three-byte addresses, recognised by its JEDEC ID. */
@Component
@Names("spi-nor")
public final class SpiNorDriver implements Driver {

    static final Setting<Integer> SIZE = Setting.integer(
                    "size", 1 << 16, Part.MAX_SIZE, "The capacity in bytes, for a chip whose ID does not tell")
            .optional();

    static final Setting<Integer> ERASE_SIZE = Setting.integer(
                    "erase-size",
                    Flash.SECTOR,
                    Flash.LARGE_BLOCK,
                    "The bytes erased at once: 4096, or 65536 or 262144 for a chip with only blocks, such as an M25P")
            .orElse("4096");
    private static final Setting<Boolean> READ_ONLY =
            Setting.flag("read-only", "Refuse to write or erase").orElse("off");

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "NOR flash, up to its first 16 MiB",
                SpiTarget.BUS,
                SpiTarget.speed(50_000_000),
                SIZE,
                ERASE_SIZE,
                READ_ONLY);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (!List.of(Flash.SECTOR, Flash.BLOCK, Flash.LARGE_BLOCK).contains(settings.get(ERASE_SIZE))) {
            throw new SettingException(ERASE_SIZE, "use 4096, 65536 or 262144");
        }
        if (Integer.bitCount(settings.find(SIZE).orElse(Part.MAX_SIZE)) != 1) {
            throw new SettingException(SIZE, "must be a power of two, such as 0x200000 for 2 MiB");
        }
        layout.port(Layout.SOLE, Storage.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        SpiTarget chip = SpiTarget.of(context, 0);
        Part part = Part.identify(chip);
        int size = settings.find(SIZE).orElseGet(part::size);
        int eraseSize = settings.get(ERASE_SIZE);
        // Reading back cannot show that an erase took its neighbours with it.
        if (eraseSize == Flash.BLOCK && part.largeBlocks()) {
            throw new SettingException(ERASE_SIZE, "this flash erases 256 KiB at once; use 262144");
        }
        Flash flash = new Flash(chip, context.time(), part, size, eraseSize, settings.get(READ_ONLY));
        return port -> flash;
    }
}
