package io.backplane.core.internal.device;

import io.backplane.bus.Watchdog;

final class WatchdogHandle extends Handle<Watchdog> implements Watchdog {
    WatchdogHandle(Socket socket) {
        super(Watchdog.class, socket);
    }

    @Override
    public void feed() {
        run("feed", 0, (port, session) -> port.feed());
    }
}
