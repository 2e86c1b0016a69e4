/**
 * The ports that drivers are wired to. Each has one primitive for a backend to implement, and helpers on top.
 * {@link io.backplane.port.Port} has the rules for callers, for implementers and for threads.
 */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.1.0")
@org.jspecify.annotations.NullMarked
package io.backplane.bus;
