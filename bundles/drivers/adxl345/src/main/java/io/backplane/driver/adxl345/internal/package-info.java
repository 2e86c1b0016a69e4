@org.jspecify.annotations.NullMarked
package io.backplane.driver.adxl345.internal;
