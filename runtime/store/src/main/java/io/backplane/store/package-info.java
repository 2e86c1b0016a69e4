/**
 * The releases of a unit and the formats that hold them. The launcher shares this package with the updater, so the code
 * that starts a release is the code that wrote it, whichever updater a package brings.
 */
@org.jspecify.annotations.NullMarked
package io.backplane.store;
