/** Runs an I2C bus from a library that implements backplane_i2c.h. */
@org.jspecify.annotations.NullMarked
package io.backplane.bus.cbackend.internal;
