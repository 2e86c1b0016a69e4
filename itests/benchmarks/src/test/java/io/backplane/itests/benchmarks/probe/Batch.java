package io.backplane.itests.benchmarks.probe;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;

/** Times many calls. Backplane and the Java peers share it, so that the loop costs each the same. */
public final class Batch {
    /** Starts a line that is an answer, and not a library's log. */
    public static final String REPLY = "= ";

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private Batch() {}

    /** Returns the nanoseconds that the calls took, and the bytes that they allocated. */
    public static long[] time(IntConsumer call, int count) {
        long bytes = THREADS.getCurrentThreadAllocatedBytes();
        long start = System.nanoTime();
        repeat(call, count);
        long nanos = System.nanoTime() - start;
        bytes = THREADS.getCurrentThreadAllocatedBytes() - bytes;
        return new long[] {nanos, bytes};
    }

    /** Returns the line that answers a request. */
    public static String reply(long... figures) {
        return Arrays.stream(figures).mapToObj(Long::toString).collect(Collectors.joining(" ", REPLY, ""));
    }

    static void repeat(IntConsumer call, int count) {
        for (int i = 0; i < count; i++) {
            call.accept(i);
        }
    }

    static long allocatedBy(Thread thread) {
        return THREADS.getThreadAllocatedBytes(thread.getId());
    }
}
