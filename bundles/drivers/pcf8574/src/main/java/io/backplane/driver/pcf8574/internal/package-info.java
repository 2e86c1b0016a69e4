@org.jspecify.annotations.NullMarked
package io.backplane.driver.pcf8574.internal;
