/** Actuators on PWM channels. */
@org.jspecify.annotations.NullMarked
package io.backplane.driver.pwmoutput.internal;
