/** Text and simple shapes for small screens. It needs nothing beyond {@code java.base}. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.0.0")
@org.jspecify.annotations.NullMarked
package io.backplane.graphics;
