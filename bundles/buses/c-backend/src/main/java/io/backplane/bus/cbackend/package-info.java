/** What a bundle with a C library imports, so that it needs no Java of its own. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.0.0")
@org.jspecify.annotations.NullMarked
package io.backplane.bus.cbackend;
