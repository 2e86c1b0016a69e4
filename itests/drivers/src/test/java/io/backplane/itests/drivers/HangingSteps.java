package io.backplane.itests.drivers;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Step;
import io.backplane.setting.Declaration;
import io.backplane.setting.Settings;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** Goes into a motor driver's bundle in that driver's place. Its steps hang while the file in {@code $HANG} exists. */
public final class HangingSteps implements Driver {
    private static Driver real(String name) {
        String type = name.equals("h-bridge")
                ? "hbridge.internal.HBridgeDriver"
                : "timeproportioning.internal.TimeProportioningDriver";
        try {
            return Class.forName("io.backplane.driver." + type)
                    .asSubclass(Driver.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public Declaration declare(String name) {
        return real(name).declare(name);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        real(name).layOut(name, settings, layout);
    }

    @Override
    public Device open(DeviceContext context) {
        Object changed = Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DeviceContext.class}, (proxy, method, args) -> {
                    if (method.getName().equals("every")) {
                        args[1] = hanging((Step) args[1]);
                    }
                    // Without its action for a late step, only the platform can stop the motor.
                    return method.getName().equals("whenLate") ? null : method.invoke(context, args);
                });
        return real(context.driver()).open((DeviceContext) changed);
    }

    private static Step hanging(Step step) {
        Path flag = Path.of(System.getenv("HANG"));
        return seconds -> {
            while (Files.exists(flag)) {
                Thread.interrupted();
                LockSupport.parkNanos(50_000_000);
            }
            step.run(seconds);
        };
    }
}
