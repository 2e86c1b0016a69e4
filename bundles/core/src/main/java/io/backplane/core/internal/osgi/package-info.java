/** Tracks, publishes, installs and removes services and bundles. */
@org.jspecify.annotations.NullMarked
package io.backplane.core.internal.osgi;
