@org.jspecify.annotations.NullMarked
package io.backplane.driver.bme280.internal;
