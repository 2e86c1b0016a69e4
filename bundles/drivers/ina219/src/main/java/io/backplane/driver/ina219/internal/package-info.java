@org.jspecify.annotations.NullMarked
package io.backplane.driver.ina219.internal;
