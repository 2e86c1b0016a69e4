/** Simulated buses, and the world around the chips on them. */
@org.jspecify.annotations.NullMarked
package io.backplane.bus.simulator.internal;
