package io.backplane.service.modbus.internal;

/** The threads behind one {@code modbus-server}. */
interface Endpoint {
    /** Does what is due, and throws if the endpoint has died, so that the platform starts it anew. */
    void supervise();

    /** Ends the threads, and frees the address or the port. */
    void close();

    static Thread spawn(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Waits briefly for a thread. None is interrupted, which would fail a device in mid-transfer. */
    static void join(Thread thread) {
        try {
            thread.join(2000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
