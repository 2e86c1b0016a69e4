package io.backplane.service.modbus.internal;

import java.lang.management.ManagementFactory;
import java.util.function.IntConsumer;

/** Measures what a call allocates once it is warm, in too few calls for the optimising compiler to hide any. */
final class Garbage {
    private Garbage() {}

    static long of(IntConsumer call) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = 0;
        for (int i = 0; i < 600; i++) {
            before = i <= 100 ? threads.getCurrentThreadAllocatedBytes() : before;
            call.accept(i);
        }
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
