@org.jspecify.annotations.NullMarked
package io.backplane.driver.candevice.internal;
