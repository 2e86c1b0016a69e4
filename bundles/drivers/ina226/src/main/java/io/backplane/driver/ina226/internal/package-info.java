@org.jspecify.annotations.NullMarked
package io.backplane.driver.ina226.internal;
