@org.jspecify.annotations.NullMarked
package io.backplane.bus.linux.i2c.internal;
