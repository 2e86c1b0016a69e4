/**
 * Puts into words what a bundle lacks. The launcher, the core and the updater say the same, so bnd copies this package
 * into those two bundles.
 */
@org.jspecify.annotations.NullMarked
package io.backplane.needs;
