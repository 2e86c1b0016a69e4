package io.backplane.driver.spinor.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.SpiTarget;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Storage;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** Serial NOR flash with three-byte addresses, recognised by its JEDEC ID. */
@Component
@Names("spi-nor")
public final class SpiNorDriver implements Driver {
    /** What a three-byte address reaches. */
    private static final int MAX_SIZE = 1 << 24;

    static final Setting<Integer> SIZE = Setting.integer(
                    "size", 1 << 16, MAX_SIZE, "The capacity in bytes, for a chip whose ID does not tell")
            .optional();

    private static final Setting<Integer> ERASE_SIZE = Setting.integer(
                    "erase-size", Flash.SECTOR, Flash.BLOCK, "The bytes erased at once: 4096, or 65536 for an M25P")
            .orElse("4096");
    private static final Setting<Boolean> READ_ONLY =
            Setting.flag("read-only", "Refuse to write or erase").orElse("off");
    private static final byte[] READ_ID = {(byte) 0x9F};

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
        if (settings.get(ERASE_SIZE) != Flash.SECTOR && settings.get(ERASE_SIZE) != Flash.BLOCK) {
            throw new SettingException(ERASE_SIZE, "use 4096 or 65536");
        }
        if (Integer.bitCount(settings.find(SIZE).orElse(MAX_SIZE)) != 1) {
            throw new SettingException(SIZE, "must be a power of two, such as 0x200000 for 2 MiB");
        }
        layout.port(Layout.SOLE, Storage.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        SpiTarget chip = SpiTarget.of(context, 0);
        byte[] reply = new byte[4];
        chip.writeRead(READ_ID, 1, reply, 1, 3);
        int id = ByteBuffer.wrap(reply).getInt();
        if (id == 0 || id == 0xFFFFFF) {
            throw new HardwareException(
                    Kind.GONE, String.format("no flash answers (ID %06X); check its power and chip select", id));
        }
        int size = settings.find(SIZE).orElseGet(() -> sizeOf(id));
        Flash flash = new Flash(chip, context.time(), id, size, settings.get(ERASE_SIZE), settings.get(READ_ONLY));
        return port -> flash;
    }

    /** Most makers end the ID with the size's logarithm; SST has codes of its own. */
    private static int sizeOf(int id) {
        return switch (id) {
            case 0xBF258D -> 1 << 19;
            case 0xBF258E -> 1 << 20;
            case 0xBF2541, 0xBF2641 -> 1 << 21;
            case 0xBF254A, 0xBF2642 -> 1 << 22;
            case 0xBF254B, 0xBF2643 -> 1 << 23;
            default -> {
                int logarithm = id & 0xFF;
                if (logarithm < 0x10 || logarithm > 0x22) {
                    throw new HardwareException(
                            Kind.UNSUPPORTED,
                            String.format("the flash's ID %06X does not tell its size; add 'size'", id));
                }
                yield 1 << Math.min(logarithm, 24);
            }
        };
    }
}
