/** Speed from the pulses on a GPIO line. */
@org.jspecify.annotations.NullMarked
package io.backplane.driver.tachometer.internal;
