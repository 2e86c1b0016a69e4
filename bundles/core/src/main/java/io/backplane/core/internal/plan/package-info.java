/** Checks a wiring against the drivers and applications, without touching hardware. */
@org.jspecify.annotations.NullMarked
package io.backplane.core.internal.plan;
