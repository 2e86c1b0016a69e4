@org.jspecify.annotations.NullMarked
package io.backplane.bus.linux.led.internal;
