package io.backplane.core.internal.plan;

import io.backplane.port.HardwareException;
import io.backplane.setting.SettingException;

/** Puts what foreign code threw into words. Only the words are kept, since a throwable pins its classes. */
public final class Faults {
    private Faults() {}

    /** Returns an expected failure's message, or for a bug its type and where it was thrown. */
    public static String describe(Throwable fault) {
        if (fault instanceof HardwareException || fault instanceof SettingException) {
            return String.valueOf(fault.getMessage());
        }
        Throwable root =
                fault instanceof ExceptionInInitializerError && fault.getCause() != null ? fault.getCause() : fault;
        for (StackTraceElement frame : root.getStackTrace()) {
            if (!frame.getClassName().startsWith("java.")
                    && !frame.getClassName().startsWith("jdk.")) {
                return root + " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")";
            }
        }
        return root.toString();
    }

    /** Returns a time as it would be written in a wiring. */
    public static String time(long nanos) {
        long millis = nanos / 1_000_000;
        return millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
    }
}
