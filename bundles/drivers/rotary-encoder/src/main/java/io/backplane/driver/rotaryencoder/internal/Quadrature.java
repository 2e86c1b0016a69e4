package io.backplane.driver.rotaryencoder.internal;

/**
 * Counts the edges of two lines. Each line's edges come on a thread of their own, so one line may be far ahead of the
 * other. The latest edges are therefore kept in the order of their times, and counted anew for each reading. All state
 * is in one kept array, which is also the lock, since a predecessor's listener may still be running.
 */
final class Quadrature {
    static final int A = 1;
    static final int B = 2;
    static final long UNLIMITED = 1L << 52;

    // The levels, the count in edges and the missed edges before the first edge that is kept.
    private static final int LEVELS = 0;
    private static final int COUNT = 1;
    private static final int MISSED = 2;
    private static final int STARTED = 3;
    private static final int LENGTH = 4;
    /** From here on, each edge is its time, then a bit for line B, then a bit for high. */
    private static final int FIRST = 8;
    /** How many edges one line can be ahead. The platform queues as many. */
    private static final int LEAD = 1024;

    static final int KEPT = FIRST + 2 * LEAD;

    private final long[] kept;
    private final long[] now = new long[MISSED + 1];
    private final int edgesPerClick;
    private final long min;
    private final long max;

    Quadrature(long[] kept, int edgesPerClick, long min, long max) {
        this.kept = kept;
        this.edgesPerClick = edgesPerClick;
        this.min = min;
        this.max = max;
    }

    /** Only the first opening takes the levels: a successor is given the edges that came during the swap. */
    void startAt(boolean a, boolean b) {
        synchronized (kept) {
            if (kept[STARTED] == 0) {
                kept[STARTED] = 1;
                kept[LEVELS] = (a ? A : 0) | (b ? B : 0);
            }
        }
    }

    void edge(int line, boolean high, long nanoTime, int lost) {
        long edge = nanoTime << 2 | (line == B ? 2 : 0) | (high ? 1 : 0);
        synchronized (kept) {
            // Counting finds an odd number of lost edges by the level.
            kept[MISSED] += lost & ~1;
            if (kept[LENGTH] == 2 * LEAD) {
                play(kept, LEAD);
                System.arraycopy(kept, FIRST + LEAD, kept, FIRST, LEAD);
                kept[LENGTH] = LEAD;
            }
            int at = FIRST + (int) kept[LENGTH]++;
            for (; at > FIRST && (kept[at - 1] & ~3) - (edge & ~3) > 0; at--) {
                kept[at] = kept[at - 1];
            }
            kept[at] = edge;
        }
    }

    double count() {
        return (double) Math.max(min, Math.min(max, Math.floorDiv(present(COUNT) + edgesPerClick / 2, edgesPerClick)));
    }

    double missed() {
        return (double) present(MISSED);
    }

    void zero() {
        synchronized (kept) {
            play(kept, (int) kept[LENGTH]);
            kept[LENGTH] = 0;
            kept[COUNT] = 0;
            kept[MISSED] = 0;
        }
    }

    private long present(int what) {
        synchronized (kept) {
            System.arraycopy(kept, 0, now, 0, now.length);
            play(now, (int) kept[LENGTH]);
            return now[what];
        }
    }

    /** Applies the oldest edges to a state. */
    private void play(long[] state, int edges) {
        for (int at = FIRST; at < FIRST + edges; at++) {
            int line = (kept[at] & 2) == 0 ? A : B;
            if (((state[LEVELS] & line) != 0) == ((kept[at] & 1) != 0)) {
                state[MISSED]++;
                continue;
            }
            // A leads if it leaves B's level, or if B follows it.
            boolean alike = state[LEVELS] == 0 || state[LEVELS] == (A | B);
            state[COUNT] += alike == (line == A) ? 1 : -1;
            state[LEVELS] ^= line;
            // Only whole clicks are dropped at a limit, so that the count still changes midway between two.
            if (state[COUNT] >= (max + 1) * edgesPerClick) {
                state[COUNT] = max * edgesPerClick;
            } else if (state[COUNT] <= (min - 1) * edgesPerClick) {
                state[COUNT] = min * edgesPerClick;
            }
        }
    }
}
