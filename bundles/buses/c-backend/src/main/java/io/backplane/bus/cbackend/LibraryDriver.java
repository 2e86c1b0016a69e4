package io.backplane.bus.cbackend;

import io.backplane.bus.I2cBus;
import io.backplane.bus.cbackend.internal.CarriedLibrary;
import io.backplane.bus.cbackend.internal.LibraryBus;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.port.HardwareException;
import io.backplane.setting.Declaration;
import io.backplane.setting.Settings;
import java.util.List;
import org.osgi.framework.BundleContext;

/**
 * The driver for an I2C bus written in C or C++. A bundle that carries such a library names this class in its own
 * component description, with {@code init="1"}. The driver is then that bundle's service, and is swapped with it.
 */
public final class LibraryDriver implements Driver {
    private final CarriedLibrary library;

    /** Takes the context of the bundle that carries the library. Does no I/O. */
    public LibraryDriver(BundleContext context) {
        library = new CarriedLibrary(context.getBundle());
    }

    @Override
    public Declaration declare(String name) {
        return LibraryBus.declare(library.summary());
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.port(Layout.SOLE, I2cBus.class);
    }

    @Override
    public Device open(DeviceContext context) {
        return LibraryBus.open(library.file(), library.name(), context);
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        try {
            return List.of(new Finding(Finding.Level.OK, library.describe()));
        } catch (HardwareException e) {
            return List.of(new Finding(Finding.Level.ERROR, e.getMessage()));
        }
    }
}
