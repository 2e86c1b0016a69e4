/**
 * The releases of a unit and the formats that hold them. The launcher shares this package with the updater, so the code
 * that starts a release is the code that wrote it, whichever updater a package brings.
 *
 * <p>It is internal, yet may only grow: a unit's release keeps its old updater when the launcher is upgraded.
 */
@org.jspecify.annotations.NullMarked
package io.backplane.store;
