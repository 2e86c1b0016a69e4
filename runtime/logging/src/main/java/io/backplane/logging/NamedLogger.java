package io.backplane.logging;

import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/** What SLF4J hands out. A message below its level costs one read of a field. */
final class NamedLogger extends LegacyAbstractLogger {
    private static final long serialVersionUID = 1L;

    private final transient Log log;
    private volatile int threshold;

    NamedLogger(Log log, String name, Level level) {
        this.log = log;
        this.name = name;
        this.threshold = level.toInt();
    }

    void setThreshold(Level level) {
        threshold = level.toInt();
    }

    @Override
    public boolean isTraceEnabled() {
        return threshold <= Level.TRACE.toInt();
    }

    @Override
    public boolean isDebugEnabled() {
        return threshold <= Level.DEBUG.toInt();
    }

    @Override
    public boolean isInfoEnabled() {
        return threshold <= Level.INFO.toInt();
    }

    @Override
    public boolean isWarnEnabled() {
        return threshold <= Level.WARN.toInt();
    }

    @Override
    public boolean isErrorEnabled() {
        return true;
    }

    @Override
    protected @Nullable String getFullyQualifiedCallerName() {
        return null;
    }

    @Override
    protected void handleNormalizedLoggingCall(
            Level level,
            @Nullable Marker marker,
            String pattern,
            Object @Nullable [] arguments,
            @Nullable Throwable thrown) {
        log.record(level, name, String.valueOf(MessageFormatter.basicArrayFormat(pattern, arguments)), thrown);
    }
}
