/** The platform service, which ties wiring, devices, applications and bundles together. */
@org.jspecify.annotations.NullMarked
package io.backplane.core.internal;
