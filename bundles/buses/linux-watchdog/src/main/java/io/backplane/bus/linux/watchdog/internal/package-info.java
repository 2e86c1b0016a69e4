@org.jspecify.annotations.NullMarked
package io.backplane.bus.linux.watchdog.internal;
