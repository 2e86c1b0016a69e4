/** Tells from a release's jars what it is made of. */
@org.jspecify.annotations.NullMarked
package io.backplane.launcher.sbom;
