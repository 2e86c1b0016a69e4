@org.jspecify.annotations.NullMarked
package io.backplane.driver.lm75.internal;
