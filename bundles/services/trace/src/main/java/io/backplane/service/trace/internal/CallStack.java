package io.backplane.service.trace.internal;

import io.backplane.trace.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;

/** Finds out which code is making the current transfer. It keeps only text, so it pins no bundle. */
final class CallStack {
    private static final int DEPTH = 48;
    private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Set<String> PLUMBING = Set.of("io.backplane.core", "io.backplane.api");
    private static final Set<Class<?>> OWN = Set.of(CallStack.class, LiveCapture.class, Probe.class);

    private CallStack() {}

    static Transfer.Origin here() {
        List<StackWalker.StackFrame> frames =
                WALKER.walk(all -> all.dropWhile(frame -> OWN.contains(frame.getDeclaringClass()))
                        .limit(DEPTH)
                        .toList());
        List<String> stack = new ArrayList<>();
        String writer = null;
        String plumbing = "unknown";
        for (StackWalker.StackFrame frame : frames) {
            Bundle bundle = FrameworkUtil.getBundle(frame.getDeclaringClass());
            String call = frame.getClassName() + "." + frame.getMethodName() + "(" + frame.getFileName() + ":"
                    + frame.getLineNumber() + ")";
            if (bundle == null) {
                stack.add(call);
                continue;
            }
            String name = bundle.getSymbolicName() + " " + bundle.getVersion();
            stack.add(call + " [" + name + "]");
            if (PLUMBING.contains(bundle.getSymbolicName())) {
                plumbing = name;
            } else if (writer == null) {
                writer = name;
            }
        }
        return new Transfer.Origin(
                writer == null ? plumbing : writer, Thread.currentThread().getName(), List.copyOf(stack));
    }
}
