/**
 * What bus backends need from Linux: system calls, native memory, sysfs, and descriptors that outlive a swap. All JNA
 * declarations are here, because a bundle that declares one can never be unloaded.
 */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.0.0")
@org.jspecify.annotations.NullMarked
package io.backplane.linux;
