/**
 * What bus backends need from Linux: system calls, native memory, sysfs, and descriptors that outlive a swap. All JNA
 * declarations are here, because a bundle that declares one can never be unloaded.
 *
 * <p>It is internal: only the bundles of this project may import it, and a new major version may break it.
 */
@org.osgi.annotation.bundle.Export(attribute = "x-internal:=true")
@org.osgi.annotation.versioning.Version("1.1.0")
@org.jspecify.annotations.NullMarked
package io.backplane.linux;
