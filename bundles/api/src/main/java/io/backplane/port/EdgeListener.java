package io.backplane.port;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Hears an input change. Calls come in order on a platform thread, concurrently with calls to the listener's own
 * device. A listener may call ports. One that falls behind loses edges and is told how many.
 */
@ConsumerType
@FunctionalInterface
public interface EdgeListener {
    /**
     * Reports one edge.
     *
     * @param level the level after the edge: high for a line, on for a binary input
     * @param nanoTime when it happened, on the scale of {@link System#nanoTime()}; from the kernel where it can tell
     * @param lost how many edges were lost just before this one
     */
    void edge(boolean level, long nanoTime, int lost);
}
