package io.backplane.core.internal.device;

/** Where a device is in its life, as far as callers are concerned. */
enum Phase {
    /** Nothing has asked for it yet; the first call opens it. */
    IDLE,
    /** It is being opened or swapped; callers wait. */
    CHANGING,
    OPEN,
    /** Its driver has been stopped; callers wait out a short gap. */
    AWAY,
    /** Callers fail at once, until it has been reopened. */
    FAILED,
    REMOVED
}
