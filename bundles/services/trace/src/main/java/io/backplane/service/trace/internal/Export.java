package io.backplane.service.trace.internal;

import io.backplane.trace.Transfer;
import java.io.Closeable;
import java.io.IOException;

/** Where a trace goes. What has been written is complete after each transfer, since Ctrl-C gives no time to finish. */
interface Export extends Closeable {
    /** Writes a transfer, and how many were lost just before it. */
    void write(Transfer transfer, long lost) throws IOException;
}
