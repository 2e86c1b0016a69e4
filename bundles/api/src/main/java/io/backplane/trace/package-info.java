/** Watching what passes over the buses and outputs of a running unit. The service is absent without the trace bundle. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.1.0")
@org.jspecify.annotations.NullMarked
package io.backplane.trace;
